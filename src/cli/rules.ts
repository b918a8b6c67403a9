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

/** The name of a file of rules, or the rules that `-e` gives. */
export type RuleSource = string | { readonly text: string };

/** Compiles rules, and prints their warnings. */
export function loadRules(source: RuleSource, flags: RuleFlags, more: CompileOptions = {}): LoadedRules {
  const [file, text] = typeof source === "string" ? [source, readTextFile(source)] : ["-e", source.text];
  const options = { ...compileOptions(flags), fileName: file, ...more };
  const engine = new Engine(text, { ...options, onWarning: warnOfData });
  printWarnings(engine);
  return { engine, text, options };
}

export function printWarnings(engine: Engine): void {
  for (const { rendered } of engine.warnings) console.error(`${rendered}\n`);
}
