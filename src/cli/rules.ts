import { Engine } from "../engine/engine.js";
import type { CompileOptions } from "../engine/options.js";
import { readTextFile } from "../values/text-file.js";
import { compileOptions, type RuleFlags } from "./flags.js";
import { warnOfData } from "./print.js";

export interface LoadedRules {
  readonly engine: Engine;
  /** With `options`, what a worker needs to compile the same rules. */
  readonly text: string;
  readonly options: CompileOptions;
}

/** Compiles a file of rules, and prints its warnings. */
export function loadRules(file: string, flags: RuleFlags, more: CompileOptions = {}): LoadedRules {
  const text = readTextFile(file);
  const options = { ...compileOptions(flags), fileName: file, ...more };
  const engine = new Engine(text, { ...options, onWarning: warnOfData });
  printWarnings(engine);
  return { engine, text, options };
}

export function printWarnings(engine: Engine): void {
  for (const { rendered } of engine.warnings) console.error(`${rendered}\n`);
}
