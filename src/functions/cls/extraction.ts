import { alias } from "../../language/alias.js";
import type { Family } from "../../language/declaration.js";
import { operation } from "../../language/declare.js";
import { optional, unlessEmpty } from "../../language/parameter.js";
import { explainPattern, explainPieces } from "../../language/reasons.js";
import { fieldName, flag, fromText, mode, regex, text } from "../../language/types.js";
import { excerpt, RuleError } from "../../runtime/errors.js";
import { compilePattern } from "../../values/regex/pattern.js";
import { splitCells } from "../../values/strings/cells.js";
import { eKvDelimit } from "../delimited/key-value.js";
import { nameList } from "../delimited/types.js";
import { type Definitions, expandGrok } from "../regex/grok-expansion.js";
import { checkCaptures, checkGrok } from "../regex/mistakes.js";
import { fieldExtractor, groupNames, namedCaptures } from "../regex/extraction.js";
import { separator } from "../string/types.js";
import { piecesOf } from "./regex.js";

const whenCountsDiffer = { restrict: optional(flag, false), mode: mode("overwrite") };
const RESTRICT = "Where there are more or fewer pieces than names, `restrict=True` writes nothing.";

const extSep = operation({
  name: "ext_sep",
  summary: "Cuts a field at a separator, and writes the pieces to the fields of `output`.",
  details: `A piece keeps its spaces, and one inside \`quote\` may hold the separator. ${RESTRICT}`,
  params: {
    field: fieldName,
    output: nameList,
    sep: optional(separator, ","),
    quote: optional(text, ""),
    ...whenCountsDiffer,
  },
  effects: ({ field, output, mode }) => ({ reads: field, writes: output, mode }),
  examples: [
    {
      code: 'ext_sep("line", "level, text", sep=";", quote="~")',
      record: { line: "warn;~slow; retrying~;7" },
      gives: { line: "warn;~slow; retrying~;7", level: "warn", text: "slow; retrying" },
    },
  ],
  explain: ({ field, output, sep, quote, restrict }) =>
    explainPieces(field, output.length, restrict, (text) => splitCells(text, sep, quote).length),
  run(record, { field, output, sep, quote, restrict, mode }) {
    const source = record.text(field);
    const cells = source === null ? [] : splitCells(source, sep, quote);
    if (restrict && cells.length !== output.length) return;
    for (let column = 0; column < output.length; column++) record.write(output[column]!, cells[column] ?? null, mode);
  },
});

const extSepstr = operation({
  name: "ext_sepstr",
  summary: "Cuts a field at a regular expression, and writes the pieces to the fields of `output`.",
  details: `The last field takes all the rest, and spare fields get \`""\`. ${RESTRICT}`,
  params: { field: fieldName, output: nameList, sep: optional(regex, ","), ...whenCountsDiffer },
  effects: ({ field, output, mode }) => ({ reads: field, writes: output, mode }),
  examples: [
    {
      code: String.raw`ext_sepstr("line", "level, text", sep="\s+")`,
      record: { line: "warn  slow reply" },
      gives: { line: "warn  slow reply", level: "warn", text: "slow reply" },
    },
  ],
  explain: ({ field, output, sep, restrict }) =>
    explainPieces(field, output.length, restrict, (text) => piecesOf(text, sep, text.length + 1).length),
  run(record, { field, output, sep, restrict, mode }) {
    const source = record.text(field);
    if (source === null) return;
    const pieces = piecesOf(source, sep, output.length + Number(restrict));
    if (restrict && pieces.length !== output.length) return;
    for (let column = 0; column < output.length; column++) record.write(output[column]!, pieces[column] ?? "", mode);
  },
});

const extRegex = operation({
  name: "ext_regex",
  summary: "Searches a field with a regular expression, and writes what it finds to fields.",
  details:
    "A named group fills its own field, and `output` names the other groups. " +
    "Without groups, the fields of `output` get the successive matches.",
  params: { field: fieldName, regex, output: unlessEmpty(nameList), mode: mode("overwrite") },
  effects: ({ field, regex, output, mode }) => ({ reads: field, writes: [regex.map(groupNames), output], mode }),
  check: ({ regex, output }, checker, call) => checkCaptures(regex, output, checker, call),
  examples: [
    {
      code: String.raw`ext_regex("line", "(?<verb>[A-Z]+) (\S+)", output="path")`,
      record: { line: "PUT /cart" },
      gives: { line: "PUT /cart", verb: "PUT", path: "/cart" },
    },
  ],
  explain: ({ field, regex }) => explainPattern(field, regex),
  prepare({ field, regex, output, mode }, _, isComputed) {
    const targets = output && ({ kind: "list", keys: output, skipsNamedGroups: true } as const);
    return fieldExtractor(field, regex, targets, mode, isComputed("regex"));
  },
});

const extGrok = operation({
  name: "ext_grok",
  summary: "Searches a field with a grok pattern, and writes each `%{NAME:field}`.",
  details:
    "`extend` defines patterns, as `NAME=pattern,NAME=pattern`. A value that is a `QUOTEDSTRING` loses its quotes.",
  params: {
    field: fieldName,
    grok: optional(text, ""),
    extend: optional(fromText("definitions", parseDefinitions), ""),
  },
  effects: ({ field }) => ({ reads: field, writes: "any" }),
  check: ({ grok }, checker) => checkGrok(grok, false, checker),
  examples: [
    {
      code: 'ext_grok("line", "%{TICKET:id} %{QUOTEDSTRING:title}", extend="TICKET=[A-Z]{2,5}-%{INT}")',
      record: { line: "OPS-12 'disk full'" },
      gives: { line: "OPS-12 'disk full'", id: "OPS-12", title: "disk full" },
    },
  ],
  explain: ({ field, grok, extend }) => explainPattern(field, compilePattern(expandGrok(grok, false, extend))),
  prepare({ field, grok, extend }, _, isComputed) {
    const pattern = compilePattern(expandGrok(grok, false, extend));
    const quoted = compilePattern(expandGrok("%{QUOTEDSTRING}", false, new Map()));
    const keys = namedCaptures(pattern, isComputed("grok") || isComputed("extend")).map(({ key }) => key);
    return (record) => {
      const source = record.text(field);
      const match = source === null ? null : pattern.search(source);
      if (!match) return;
      for (const key of keys) {
        const value = pattern.group(match, key.name);
        if (value !== undefined) record.write(key, quoted.matchesWhole(value) ? value.slice(1, -1) : value);
      }
    };
  },
});

/** A comma inside a pattern, as in `\d{1,3}`, is not followed by a name and `=`. */
function parseDefinitions(source: string): Definitions {
  const definitions = new Map<string, string>();
  for (const definition of source === "" ? [] : source.split(/,(?=\s*\w+=)/)) {
    const [, name, pattern] = /^\s*(\w+)=(.*)$/s.exec(definition) ?? [];
    if (name === undefined) throw new RuleError(`expected NAME=pattern, got ${excerpt(definition)}`);
    definitions.set(name, pattern!);
  }
  return definitions;
}

export const extraction: Family = {
  name: "Extraction",
  functions: [
    extSep,
    extSepstr,
    extRegex,
    extGrok,
    alias(eKvDelimit, {
      name: "ext_kv",
      summary: "Cuts a field into pieces and each piece into a key and a value, and writes each as a field.",
      details: eKvDelimit.details,
      params: {
        field: "keys",
        pair_sep: "pair_sep",
        kv_sep: "kv_sep",
        prefix: "prefix",
        suffix: "suffix",
        mode: "mode",
      },
      examples: [
        {
          code: 'ext_kv("tags", pair_sep=";", kv_sep=":")',
          record: { tags: "env:prod;zone:eu" },
          gives: { tags: "env:prod;zone:eu", env: "prod", zone: "eu" },
        },
      ],
    }),
  ],
};
