import { createRequire } from "node:module";
import { Engine } from "../engine/engine.js";
import type { CompileOptions } from "../engine/options.js";
import { readTextFile } from "../values/text-file.js";
import type * as Configured from "./configured.js";
import { compileOptions, type RuleFlags } from "./flags.js";
import { warnOfData } from "./print.js";

export interface LoadedRules {
  readonly engine: Engine;
  /** With `options`, what a worker needs to compile the same rules. */
  readonly text: string;
  readonly options: CompileOptions;
}

/** The name of a file of rules or of a configuration, or the rules that `-e` gives. */
export type RuleSource = string | { readonly text: string };

const CONFIGURATION = /\.(?:ya?ml|json|hcl)$/i;

/** Compiles rules, and prints their warnings. */
export function loadRules(source: RuleSource, flags: RuleFlags, more: CompileOptions = {}): LoadedRules {
  const { text, options: own } = readRules(source, flags);
  const options = { ...own, ...more };
  const engine = new Engine(text, { ...options, onWarning: warnOfData });
  for (const { rendered } of engine.warnings) console.error(`${rendered}\n`);
  return { engine, text, options };
}

export function readRules(source: RuleSource, flags: RuleFlags): Omit<LoadedRules, "engine"> {
  if (typeof source === "string" && CONFIGURATION.test(source)) {
    // Its parsers are loaded only for this.
    const { chosenRules } = createRequire(import.meta.url)("./configured.js") as typeof Configured;
    return chosenRules(source, flags);
  }
  const [fileName, text] = typeof source === "string" ? [source, readTextFile(source)] : ["-e", source.text];
  return { text, options: { ...compileOptions(flags), fileName } };
}
