import { alias } from "../../language/alias.js";
import type { Family } from "../../language/declaration.js";
import { operation, reader } from "../../language/declare.js";
import { oneOrMore, optional, unlessEmpty } from "../../language/parameter.js";
import { explainField } from "../../language/reasons.js";
import { fieldName, flag, regex } from "../../language/types.js";
import { eHas, eNotHas, eSet } from "../fields/access.js";
import { checkSelection } from "../fields/mistakes.js";
import { eKeepFields, ePackFields, eRename, fieldRemover } from "../fields/reshape.js";
import { nestedRemover } from "./json-edits.js";

const NAMES_ARE_PLAIN = "With `regex=True`, each name is also a regular expression for the whole name of a field.";

export const v = reader({
  name: "v",
  summary: "Reads a field as text, or gives `None`.",
  details: "A name is first an exact key, then a dotted path into nested objects. A null counts as missing.",
  params: { field: fieldName },
  returns: "field",
  effects: ({ field }) => ({ reads: field }),
  examples: [{ code: 'v("pod.name")', record: { pod: { name: "web-1" } }, gives: "web-1" }],
  explain: ({ field }) => explainField(field),
  run: (record, { field }) => record.text(field),
});

const fieldsDrop = operation({
  name: "fields_drop",
  summary: "Removes fields.",
  details: `${NAMES_ARE_PLAIN} With \`nest=True\`, a dotted name also reaches into a field that holds JSON as text.`,
  params: { fields: oneOrMore("field", fieldName), regex: optional(flag, false), nest: optional(flag, false) },
  effects: ({ fields, regex }) => ({ removes: fields, arePatterns: regex }),
  check: ({ fields, regex }, checker, call) => checkSelection(fields, regex, checker, call),
  examples: [
    { code: 'fields_drop("pid", "tid")', record: { pid: 4, id: 7 }, gives: { id: 7 } },
    {
      code: 'fields_drop("body.card.cvv", nest=True)',
      record: { body: '{"card":{"cvv":"123","kind":"visa"}}' },
      gives: { body: '{"card":{"kind":"visa"}}' },
    },
  ],
  prepare({ fields, regex, nest }) {
    const removers = [fieldRemover(fields, regex), ...(nest ? fields.map(nestedRemover) : [])];
    return (record) => {
      for (const remove of removers) remove(record);
    };
  },
});

export const fields: Family = {
  name: "Fields",
  functions: [
    v,
    alias(eHas, {
      name: "has_field",
      params: { field: "key" },
      examples: [{ code: 'has_field("trace")', record: { trace: "" }, gives: "true" }],
    }),
    alias(eNotHas, {
      name: "not_has_field",
      params: { field: "key" },
      examples: [{ code: 'not_has_field("trace")', gives: "true" }],
    }),
    alias(eSet, {
      name: "fields_set",
      examples: [{ code: 'fields_set("env", "prod", "retries", 3)', gives: { env: "prod", retries: "3" } }],
    }),
    fieldsDrop,
    alias(eKeepFields, {
      name: "fields_keep",
      details: NAMES_ARE_PLAIN,
      params: { fields: "keys", regex: { is: "regex", default: false } },
      examples: [{ code: 'fields_keep("id")', record: { pid: 4, id: 7 }, gives: { id: 7 } }],
    }),
    alias(ePackFields, {
      name: "fields_pack",
      summary: "Copies fields, with their types, into one field that holds them as JSON.",
      params: {
        output: "output_fields",
        include: "include",
        exclude: { is: "exclude", as: unlessEmpty(regex) },
        drop_packed: { is: "drop_packed", default: false },
      },
      examples: [{ code: 'fields_pack("ids", ".id")', record: { pid: 4 }, gives: { pid: 4, ids: '{"pid": 4}' } }],
    }),
    alias(eRename, {
      name: "fields_rename",
      details: NAMES_ARE_PLAIN,
      params: { renames: "renames", regex: { is: "regex", default: false } },
      examples: [{ code: 'fields_rename("lvl", "level")', record: { lvl: 3 }, gives: { level: 3 } }],
    }),
  ],
};
