import { cached } from "../../runtime/cache.js";
import { lazy } from "../../runtime/lazy.js";
import type { Dict } from "../../values/value.js";
import { PatternSet } from "./pattern-set.js";
import { type Section, uapRules } from "./rules.js";

type Part = readonly [name: string, templateKey: string, defaultTemplate: string];
export type Parser = (userAgent: string) => Dict;

const CACHED_AGENTS = 5000;
const GROUP_REFERENCE = /\$(\d)/g;
const UNKNOWN: Dict = new Map([["family", "Other"]]);

export const agentParser = lazy(() =>
  parser("user_agent_parsers", [
    ["family", "family_replacement", "$1"],
    ["major", "v1_replacement", "$2"],
    ["minor", "v2_replacement", "$3"],
    ["patch", "v3_replacement", "$4"],
  ]),
);

export const osParser = lazy(() =>
  parser("os_parsers", [
    ["family", "os_replacement", "$1"],
    ["major", "os_v1_replacement", "$2"],
    ["minor", "os_v2_replacement", "$3"],
    ["patch", "os_v3_replacement", "$4"],
    ["patch_minor", "os_v4_replacement", "$5"],
  ]),
);

export const deviceParser = lazy(() =>
  parser("device_parsers", [
    ["family", "device_replacement", "$1"],
    ["brand", "brand_replacement", ""],
    ["model", "model_replacement", "$1"],
  ]),
);

function parser(section: Section, parts: readonly Part[]): Parser {
  const rules = uapRules()[section];
  const patterns = new PatternSet(rules.map((rule) => new RegExp(rule.regex, rule.regex_flag)));
  const trims = section !== "user_agent_parsers";
  return cached((userAgent) => {
    const found = patterns.firstMatch(userAgent);
    if (!found) return UNKNOWN;
    const result = new Map(UNKNOWN);
    for (const [name, templateKey, defaultTemplate] of parts) {
      const filled = fill(rules[found.index]![templateKey] ?? defaultTemplate, found.match);
      const value = trims ? filled.trim() : filled;
      if (value !== "") result.set(name, value);
    }
    return result;
  }, CACHED_AGENTS);
}

function fill(template: string, match: RegExpExecArray): string {
  return template.replace(GROUP_REFERENCE, (_, group: string) => match[Number(group)] ?? "");
}
