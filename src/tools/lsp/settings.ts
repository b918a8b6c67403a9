import { RULE_KEYS, rulesOf } from "../../config/rules.js";
import { Place, section } from "../../config/setting.js";
import type { Mistake } from "../../config/mistakes.js";
import type { Entry } from "../../config/tree.js";
import { parseYaml } from "../../config/yaml.js";
import type { CompileOptions } from "../../engine/options.js";

/** How a file of rules is compiled. */
export interface RuleSettings {
  readonly options: CompileOptions;
  /** The parameters whose values come from environment variables that the editor lacks. */
  readonly unsetParams: readonly string[];
  readonly mistakes: readonly Mistake[];
}

const UNSET = "(unset)";

const ruleKeys = section(RULE_KEYS, rulesOf);

/** The editor's own settings, which are keys of the configuration. Some editors put the server's name around them. */
export function editorSettings(given: unknown): RuleSettings {
  const own = (given as { loglathe?: unknown } | undefined)?.loglathe ?? given ?? {};
  const tree = parseYaml(JSON.stringify(own), "the settings", "JSON");
  // Lua has one kind of table, so Neovim sends an empty map as a list.
  const entries = tree.kind === "map" ? tree.entries : [];
  return readSettings(
    entries.filter(({ value }) => value.kind !== "list" || value.items.length > 0),
    process.cwd(),
  );
}

/**
 * Reads those of a configuration's entries that describe rules. Unlike `serve` it makes do with what is right, since
 * the secrets and certificates of a deployment are seldom on the machine where its rules are written.
 */
export function readSettings(all: readonly Entry[], folder: string): RuleSettings {
  const line = 1;
  const entries: Entry[] = [
    ...all.filter(({ key }) => Object.hasOwn(RULE_KEYS, key) && key !== "rules" && key !== "rules_file"),
    { key: "rules", line, value: { kind: "scalar", line, text: "KEEP" } },
  ];
  const variables = Array.from(JSON.stringify(entries).matchAll(/\$\{(\w+)\}/g), ([, name]) => [name!, UNSET] as const);
  const environment = { ...Object.fromEntries(variables), ...process.env };
  const mistakes: Mistake[] = [];
  const place = new Place({ folder, environment, onFile: () => undefined, mistakes }, "", line);
  const { options } = ruleKeys({ kind: "map", line, entries }, place)!;
  const unsetParams = Object.entries(options.params ?? {}).flatMap(([name, value]) =>
    value.includes(UNSET) ? [name] : [],
  );
  // Paths in a file of rules start at that file.
  return { options: { ...options, stores: { ...options.stores, folder: undefined } }, unsetParams, mistakes };
}
