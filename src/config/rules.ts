import { ERROR_POLICIES, isTimeZone, TYPE_POLICIES } from "../engine/options.js";
import { DIALECT_NAMES } from "../functions/dialect-names.js";
import { DEFAULT_LIMITS, type Limits } from "../runtime/limits.js";
import type { Rules } from "../workers/messages.js";
import { choice, count, size, text, textFile, verbatim } from "./scalars.js";
import { dictionary, refined, type Section, section, type Setting } from "./setting.js";
import { stores } from "./stores.js";

export interface ConfiguredRules extends Rules {
  /** For rules that stand in the configuration, the line on which they begin. */
  readonly inlineAt: number | undefined;
  /** For such rules, how far to the right they stand. */
  readonly indent?: number;
  /** Why there is no text, where a lenient reading could not read the file. */
  readonly unreadable?: string;
}

export function limitSetting(name: string): Setting<number> {
  return /_(bytes|size)$/.test(name) ? size : count;
}

const limitKeys = Object.keys(DEFAULT_LIMITS).map((name) => [name, limitSetting(name)] as const);

/** The keys that say what the rules are, and how they run. */
export const RULE_KEYS = {
  rules: verbatim,
  rules_file: textFile,
  dialect: choice(DIALECT_NAMES),
  timezone: refined(text, (name, place) =>
    isTimeZone(name) ? name : place.report("is no known zone; give an IANA name, such as Asia/Shanghai"),
  ),
  types: choice(TYPE_POLICIES),
  on_error: choice(ERROR_POLICIES),
  params: dictionary(text),
  limits: section(Object.fromEntries(limitKeys), ({ values }) => values as Partial<Limits>),
  stores,
};

const FILE_NAME = /^\s*[\w${}~-]*[./][\w${}./~-]*\w\s*$/;

export type RuleSection = Pick<Section<typeof RULE_KEYS>, "values" | "place" | "given">;

export function rulesOf(config: RuleSection): ConfiguredRules | undefined {
  if (config.values.stores?.onUnavailable === "mark" && config.values.on_error === "drop") {
    config.place
      .of("stores")
      .report("cannot have on_unavailable: mark beside on_error: drop; an outage would lose every record");
  }
  return programOf(config);
}

/** The text and the options, with no check of how the options go together. */
export function programOf(config: RuleSection): ConfiguredRules | undefined {
  if (config.given("rules") === config.given("rules_file")) {
    return config.given("rules")
      ? config.place.of("rules").report("cannot be given beside rules_file")
      : config.place.report("needs the key rules_file, or rules");
  }
  const { rules, rules_file: file, dialect, timezone, types, on_error: onError, params, limits } = config.values;
  if (rules && FILE_NAME.test(rules.text)) {
    return config.place.of("rules").report("takes the rules themselves; for the name of a file, the key is rules_file");
  }
  const source = rules ?? file;
  const stores = { ...config.values.stores, folder: file ? undefined : config.place.reading.folder };
  const options = { dialect, timezone, types, onError, params, limits, stores, fileName: file?.path };
  return source && { text: source.text, options, inlineAt: rules?.line, ...(rules && { indent: rules.indent }) };
}

/** Rules whose diagnostics name a file and its line: blank lines move those that stand in `file` to their place. */
export function placedIn(file: string, { text, options, inlineAt = 1, indent }: ConfiguredRules): Rules {
  return {
    text: "\n".repeat(inlineAt - 1) + text,
    options: { ...options, fileName: options.fileName ?? file, indent },
  };
}
