import { loadConfig } from "../config/load.js";
import { placedIn } from "../config/rules.js";
import type { CompileOptions } from "../engine/options.js";
import { parseSuite } from "../tools/testing/suite.js";
import { readTextFile } from "../values/text-file.js";
import type { Rules } from "../workers/messages.js";
import { compileOptions, type RuleFlags } from "./flags.js";

/** The rules that a configuration or a file of tests names, with its settings. A flag counts for more than a setting. */
export function configuredRules(file: string, flags: RuleFlags): Rules[] {
  const all = isTestFile(file)
    ? parseSuite(readTextFile(file), file).map(({ rules }) => rules)
    : [placedIn(file, loadConfig(file).rules)];
  return all.map(({ text, options }) => ({ text, options: withFlags(options, compileOptions(flags)) }));
}

function isTestFile(file: string): boolean {
  return /\.test\.ya?ml$/.test(file) || (/\.ya?ml$/.test(file) && /^tests *:/m.test(readTextFile(file)));
}

function withFlags(configured: CompileOptions, { params, limits, stores, ...choices }: CompileOptions): CompileOptions {
  return {
    ...configured,
    ...given(choices),
    params: { ...configured.params, ...params },
    limits: { ...configured.limits, ...limits },
    stores: { ...configured.stores, ...given(stores ?? {}) },
  };
}

function given<T extends object>(settings: T): Partial<T> {
  return Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== undefined)) as Partial<T>;
}
