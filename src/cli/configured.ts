import { loadConfig } from "../config/load.js";
import { placedIn } from "../config/rules.js";
import type { ListenerConfig } from "../config/schema.js";
import type { CompileOptions } from "../engine/options.js";
import { LoglatheError } from "../runtime/errors.js";
import { parseSuite } from "../tools/testing/suite.js";
import { readTextFile } from "../values/text-file.js";
import type { Rules } from "../workers/messages.js";
import { compileOptions, type RuleFlags } from "./flags.js";
import { tell } from "./print.js";

/** All rules that a configuration or a file of tests names, with its settings. A flag counts for more than a setting. */
export function configuredRules(file: string, flags: RuleFlags, warn: (warning: string) => void): Rules[] {
  const all = isTestFile(file)
    ? parseSuite(readTextFile(file), file).map(({ rules }) => rules)
    : rulesOf(file, listenersOf(file, flags, warn));
  return all.map((rules) => withFlags(rules, flags));
}

/** The one set of rules to run. A recording's folder can name the listener as well as the flag does. */
export function chosenRules(file: string, flags: RuleFlags): Rules {
  if (isTestFile(file)) return configuredRules(file, flags, tell)[0]!;
  const listeners = listenersOf(file, flags, tell);
  const recorded = listeners.filter(({ name, isSeparate }) => isSeparate && name === flags.recordingName);
  const [rules, ...others] = rulesOf(file, recorded.length > 0 ? recorded : listeners);
  if (others.length === 0) return withFlags(rules!, flags);
  throw new LoglatheError(
    "usage",
    `${file} has several sets of rules; add --listener with one of ${namesOf(listeners)}`,
  );
}

function listenersOf(
  file: string,
  { listener }: RuleFlags,
  warn: (warning: string) => void,
): readonly ListenerConfig[] {
  const { listeners } = loadConfig(file, {
    onWarning: ({ line, message }) => warn(`${file}:${line}: warning: ${message}`),
  });
  const named = listeners.filter(({ name }) => listener === undefined || name === listener);
  if (named.length > 0) return named;
  throw new LoglatheError("usage", `${file} has no listener ${listener}; it has ${namesOf(listeners)}`);
}

function rulesOf(file: string, listeners: readonly ListenerConfig[]): Rules[] {
  return Array.from(new Set(listeners.map(({ rules }) => rules)), (rules) => placedIn(file, rules));
}

function namesOf(listeners: readonly ListenerConfig[]): string {
  return listeners.map(({ name }) => name).join(", ");
}

function isTestFile(file: string): boolean {
  return /\.test\.ya?ml$/.test(file) || (/\.ya?ml$/.test(file) && /^tests *:/m.test(readTextFile(file)));
}

function withFlags({ text, options }: Rules, flags: RuleFlags): Rules {
  return { text, options: overridden(options, compileOptions(flags)) };
}

function overridden(
  configured: CompileOptions,
  { params, limits, stores, ...choices }: CompileOptions,
): CompileOptions {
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
