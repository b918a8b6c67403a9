import { alias } from "../../language/alias.js";
import type { Declaration, Family } from "../../language/declaration.js";
import { operation } from "../../language/declare.js";
import { optional, unlessEmpty } from "../../language/parameter.js";
import { explainPattern, explainPieces } from "../../language/reasons.js";
import { fieldName, flag, index, mode, regex, text } from "../../language/types.js";
import { type Key, keyOf } from "../../record/key.js";
import { RuleError } from "../../runtime/errors.js";
import { splitCells } from "../../values/strings/cells.js";
import type { Dict } from "../../values/value.js";
import { ANY_NAME } from "../cls/ext-json.js";
import { extractorOf, groupNames } from "../regex/extraction.js";
import { checkCaptures } from "../regex/mistakes.js";
import { eJson } from "../structured/e-json.js";
import { casterOf, keysOf, typedFields, TYPES } from "./typed-fields.js";

const eRegex = operation({
  name: "e_regex",
  summary: "Searches a field with a regular expression, and writes what it finds to fields.",
  details:
    "A named group fills its own field, and `fields_info` names the other groups, or without groups the successive " +
    `matches. ${TYPES} \`pack_json\` names one field to hold them all as a JSON object.`,
  params: {
    field: fieldName,
    regex,
    fields_info: optional(typedFields, null),
    mode: mode("fill-auto"),
    pack_json: unlessEmpty(fieldName),
  },
  effects: ({ field, regex, fields_info, mode, pack_json }) => ({
    reads: field,
    writes: pack_json.isGiven ? "any" : [regex.map(groupNames), fields_info.map(keysOf)],
    mode,
  }),
  check: ({ regex, fields_info }, checker, call) => checkCaptures(regex, fields_info, checker, call),
  examples: [
    {
      code: String.raw`e_regex("size", "\d+", [{"width": "long"}, {"height": "double"}], pack_json="box")`,
      record: { size: "640x480" },
      gives: { size: "640x480", box: '{"width": 640, "height": 480.0}' },
    },
  ],
  explain: ({ field, regex }) => explainPattern(field, regex),
  prepare({ field, regex, fields_info: fields, mode, pack_json: packed }, _, isComputed) {
    // A named group can be listed too, to give it a type.
    const keys = (fields ?? []).map(({ key }) => key).filter(({ name }) => !regex.names.has(name));
    const extract = extractorOf(regex, { kind: "list", keys, skipsNamedGroups: true }, mode, isComputed("regex"));
    const cast = casterOf(fields);
    return (record) => {
      const source = record.text(field);
      const members: Dict | null = packed && new Map();
      const write = (key: Key, found: string | null) => {
        if (found === null) return;
        if (members) members.set(key.name, cast(key, found));
        else record.write(key, cast(key, found), mode);
      };
      if (source !== null && extract(source, { write, extract: write }) && packed) record.write(packed, members, mode);
    };
  },
});

const eKv = operation({
  name: "e_kv",
  summary: "Writes a field for each match of a regular expression, named by one group and filled by another.",
  details: `The positions are the groups' numbers, from 1. ${TYPES}`,
  params: {
    field: fieldName,
    regex,
    key_position: index,
    value_position: index,
    fields_info: optional(typedFields, null),
    mode: mode("fill-auto"),
  },
  effects: ({ field }) => ({ reads: field, writes: "any" }),
  examples: [
    {
      code: String.raw`e_kv("tags", "(\w+):(\w+)", 1, 2)`,
      record: { tags: "env:prod zone:eu" },
      gives: { tags: "env:prod zone:eu", env: "prod", zone: "eu" },
    },
  ],
  explain: ({ field, regex }) => explainPattern(field, regex),
  prepare({ field, regex, key_position: keyGroup, value_position: valueGroup, fields_info: fields, mode }) {
    for (const group of [keyGroup, valueGroup]) {
      if (group < 1 || group > regex.groupCount) {
        throw new RuleError(`the pattern has no group ${group}`, "groups count from 1");
      }
    }
    const cast = casterOf(fields);
    return (record) => {
      for (const { [keyGroup]: name, [valueGroup]: value } of regex.matches(record.text(field) ?? "")) {
        if (!name || value === undefined) continue;
        const key = keyOf(name);
        record.extract(key, cast(key, value), mode);
      }
    };
  },
});

function rowExtraction(name: string, separator: string, separatorName: string): Declaration {
  const line = ["warn", '"0503"'].join(separator || " ");
  return operation({
    name,
    summary: `Cuts a field at ${separatorName}, and writes the pieces to fields.`,
    details: `${TYPES} Where there are more or fewer pieces than names, \`restrict=True\` writes nothing.`,
    params: {
      field: fieldName,
      fields_info: typedFields,
      sep: optional(text, separator),
      quote: optional(text, '"'),
      restrict: optional(flag, false),
      mode: mode("fill-auto"),
    },
    effects: ({ field, fields_info, mode }) => ({ reads: field, writes: fields_info.map(keysOf), mode }),
    examples: [
      {
        code: `${name}("line", [{"level": "string"}, {"status": "long"}])`,
        record: { line },
        gives: { line, level: "warn", status: "503" },
      },
    ],
    explain: ({ field, fields_info: fields, sep, quote, restrict }) =>
      explainPieces(field, fields.length, restrict, (text) => splitCells(text, sep || " ", quote).length),
    run(record, { field, fields_info: fields, sep, quote, restrict, mode }) {
      const source = record.text(field);
      const cells = source === null ? [] : splitCells(source, sep || " ", quote);
      if (restrict && cells.length !== fields.length) return;
      for (let column = 0; column < Math.min(cells.length, fields.length); column++) {
        const { key, cast } = fields[column]!;
        record.write(key, cast(cells[column]!), mode);
      }
    },
  });
}

export const extraction: Family = {
  name: "Extraction",
  functions: [
    eRegex,
    alias(eJson, {
      summary: "Writes the leaves of a field's JSON as fields.",
      details: "`format` is the `fmt` of SLS's `e_json`. A key of any spelling makes a field.",
      params: {
        field: "key",
        depth: "depth",
        prefix: "prefix",
        suffix: "suffix",
        format: "fmt",
        sep: { is: "sep", default: "" },
        mode: "mode",
      },
      fixed: { include_node: ANY_NAME },
      examples: [
        {
          code: 'e_json("log", format="full", sep="_")',
          record: { log: '{"user": {"@id": 7}}' },
          gives: { log: '{"user": {"@id": 7}}', "log_user_@id": "7" },
        },
      ],
    }),
    rowExtraction("e_sep", "", "`sep`, or at spaces where that is empty"),
    rowExtraction("e_csv", ",", "commas"),
    rowExtraction("e_psv", "|", "bars"),
    rowExtraction("e_tsv", "\t", "tabs"),
    eKv,
  ],
};
