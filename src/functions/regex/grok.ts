import { expression } from "../../language/declare.js";
import { optional } from "../../language/parameter.js";
import { checked, dict, flag, text } from "../../language/types.js";
import { excerpt, RuleError } from "../../runtime/errors.js";
import { checkValueSize } from "../../runtime/limits.js";
import { didYouMean } from "../../values/nearest.js";
import { isGroupName } from "../../values/regex/groups.js";
import { escapePattern } from "../../values/regex/pattern.js";
import { generalPatterns } from "./grok-patterns.js";

export type Definitions = ReadonlyMap<string, string>;

/** `%{NAME}`, `%{NAME:field}` or `%{NAME:field:type}`. In `%{2}` the braces are a count. */
const REFERENCE = /%\{((?!\d+\})\w+(?::[^{}]*)?)\}/;
const DEEPEST = 100;
/** At the vendor this group closes after the region's six digits, and its masking recipe keeps that group alone. */
const GROUPED_CHINAID = "(%{CHINAID})";
const CHINAID_WITH_REGION = "(?:(?=([0-9]{6}))%{CHINAID})";

const definitions = checked("dict", (value, context): Definitions => {
  const entries = [...dict.convert(value, context)];
  return new Map(entries.map(([name, definition]) => [String(name), text.convert(definition, context)]));
});

export const grok = expression({
  name: "grok",
  summary: "A regular expression made of named patterns, to use wherever one is taken.",
  details:
    "`%{NAME}` stands for a pattern, and `%{NAME:field}` captures it as a named group. " +
    "`extend` adds or replaces patterns. `escape=True` makes the text around them literal.",
  params: { pattern: text, escape: optional(flag, false), extend: optional(definitions, null) },
  returns: "text",
  examples: [
    { code: 'regex_select("peer 2001:db8::7 left", grok("%{IP}"))', gives: "2001:db8::7" },
    { code: 'regex_select(\'[warn] got {"ids": [1, 2]}.\', grok("%{EXTRACTJSON}"))', gives: '{"ids": [1, 2]}' },
    {
      code: 'regex_select("(OPS-12)", grok("(%{TICKET:id})", escape=True, extend={"TICKET": "[A-Z]+-%{POSINT}"}))',
      gives: "OPS-12",
    },
  ],
  prepare({ pattern, escape, extend }) {
    const source = expandGrok(pattern, escape, extend ?? new Map());
    return () => source;
  },
});

/** The regular expression that a grok pattern stands for. */
export function expandGrok(pattern: string, isLiteral: boolean, own: Definitions): string {
  const general = generalPatterns();
  const expanded = new Map<string, string>();
  const path: string[] = [];

  function expandText(source: string, quote = (plain: string) => plain): string {
    let result = "";
    for (const [index, piece] of source.split(REFERENCE).entries()) {
      result += index % 2 === 0 ? quote(piece) : expandReference(piece);
      checkValueSize(result.length);
    }
    return result;
  }

  function expandReference(reference: string): string {
    const [name = "", field] = reference.split(":");
    if (field !== undefined && !isGroupName(field)) {
      throw new RuleError(`${excerpt(field)} cannot name a group`, "use letters, digits and _, and then e_rename");
    }
    if (!expanded.has(name)) expanded.set(name, expandDefinition(name));
    return `(${field === undefined ? "?:" : `?P<${field}>`}${expanded.get(name)})`;
  }

  function expandDefinition(name: string): string {
    const definition = own.get(name) ?? general.get(name);
    if (definition === undefined) {
      const hint = didYouMean(name, [...own.keys(), ...general.keys()]) ?? "define it with extend";
      throw new RuleError(`unknown grok pattern ${name}`, hint);
    }
    if (path.includes(name)) throw new RuleError(`grok pattern ${name} uses itself: ${[...path, name].join(" > ")}`);
    if (path.push(name) > DEEPEST) throw new RuleError(`grok patterns nested more than ${DEEPEST} deep at ${name}`);
    const result = expandText(definition);
    path.pop();
    return result;
  }

  if (isLiteral) return expandText(pattern, escapePattern);
  return expandText(pattern === GROUPED_CHINAID && !own.has("CHINAID") ? CHINAID_WITH_REGION : pattern);
}
