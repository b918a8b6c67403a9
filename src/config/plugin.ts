import { isAbsolute } from "node:path";
import { type ConfiguredRules, RULE_KEYS, rulesOf } from "./rules.js";
import { readTree, section } from "./setting.js";
import type { Node } from "./tree.js";

const pluginFields = section(RULE_KEYS, rulesOf);

/** Reads the fields of plugin.yaml as the host sends them, with their defaults filled in. Throws all their mistakes. */
export function readPluginFields(fields: unknown): ConfiguredRules {
  const given = Object.entries((fields ?? {}) as Record<string, unknown>).filter(([, value]) => value !== "");
  const file = new Map(given).get("rules_file");
  if (typeof file === "string" && !isAbsolute(file)) {
    throw new Error("rules_file must be an absolute path: the plugin does not run in the pipeline's folder");
  }
  const entries = given.map(([key, value]) => ({ key, line: 1, value: toNode(value, key !== "rules") }));
  const { value: rules, mistakes } = readTree(pluginFields, { kind: "map", line: 1, entries }, { folder: "/" });
  if (!rules) throw new Error(mistakes.map(({ message }) => message).join("\n"));
  return rules;
}

/** The host has substituted its environment already, so where a `${` would be substituted again it is escaped. */
function toNode(value: unknown, isSubstituted: boolean): Node {
  const line = 1;
  if (value === null) return { kind: "null", line };
  if (Array.isArray(value)) return { kind: "list", line, items: value.map((item) => toNode(item, isSubstituted)) };
  if (typeof value === "object") {
    const entries = Object.entries(value).map(([key, member]) => ({ key, line, value: toNode(member, isSubstituted) }));
    return { kind: "map", line, entries };
  }
  const text = typeof value === "string" ? value : JSON.stringify(value);
  return { kind: "scalar", line, text: isSubstituted ? text.replaceAll("${", () => "$${") : text };
}
