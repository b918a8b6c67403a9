import { operation } from "../../language/declare.js";
import { oneOrMore, optional, pairs } from "../../language/parameter.js";
import { fieldName, flag, regex } from "../../language/types.js";
import { hiddenAttributes } from "../../record/attributes.js";
import { keyOfRow } from "../../record/field-list.js";
import { type Key, keyFromData, keyOf, nameTest } from "../../record/key.js";
import type { LogRecord } from "../../record/record.js";
import { checkGlob, checkRenames, checkSelection } from "./mistakes.js";
import { toDict, valueOf } from "../../record/row-values.js";
import { expand } from "../../values/regex/template.js";
import { explainRemoval, explainRenames, explainSelection } from "./reasons.js";
import { type Selector, selectorOf, selects } from "./selector.js";

const NAMES_ARE_PATTERNS =
  "Each name is also a regular expression for the whole name of a top-level field, unless `regex=False`. " +
  "A dotted name reaches into nested objects.";

export const eDropFields = operation({
  name: "e_drop_fields",
  summary: "Removes fields.",
  details: NAMES_ARE_PATTERNS,
  params: { keys: oneOrMore("key", fieldName), regex: optional(flag, true) },
  effects: ({ keys, regex }) => ({ removes: keys, arePatterns: regex }),
  check: ({ keys, regex }, checker, call) => checkSelection(keys, regex, checker, call),
  examples: [
    { code: 'e_drop_fields("tmp_.*")', record: { tmp_a: 1, tmp_b: 2, id: 3 }, gives: { id: 3 } },
    {
      code: 'e_drop_fields("user.token", regex=False)',
      record: { user: { id: 7, token: "t" } },
      gives: { user: { id: 7 } },
    },
  ],
  explain: ({ keys, regex }) => explainRemoval(keys, regex),
  prepare: ({ keys, regex }) => fieldRemover(keys, regex),
});

export function fieldRemover(keys: readonly Key[], arePatterns: boolean): (record: LogRecord) => void {
  const patterns = keys.map((key) => selectorOf(key, arePatterns)).filter(({ pattern }) => pattern);
  const survives = nameTest((key) => !patterns.some((selector) => selects(selector, key)));
  return (record) => {
    for (let index = 0; index < keys.length; index++) record.remove(keys[index]!);
    if (patterns.length > 0) record.retain(survives);
  };
}

export const eKeepFields = operation({
  name: "e_keep_fields",
  summary: "Removes all fields but these.",
  details: NAMES_ARE_PATTERNS,
  params: { keys: oneOrMore("key", fieldName), regex: optional(flag, true) },
  effects: ({ keys, regex }) => ({ keeps: keys, arePatterns: regex }),
  check: ({ keys, regex }, checker, call) => checkSelection(keys, regex, checker, call),
  examples: [
    {
      code: 'e_keep_fields("level", "pod.name", regex=False)',
      record: { level: "warn", pid: 12, pod: { name: "web-1", uid: "9f" } },
      gives: { level: "warn", pod: { name: "web-1" } },
    },
  ],
  explain: ({ keys, regex }) => explainSelection(keys, regex),
  prepare({ keys, regex }) {
    const names = new Set(keys.map(({ name }) => name));
    const patterns = keys.map((key) => selectorOf(key, regex)).filter(({ pattern }) => pattern);
    const paths = keys.filter((key) => key.isDotted);
    const survives = nameTest((key) => names.has(key.name) || patterns.some((selector) => selects(selector, key)));
    return (record) => record.retain(survives, paths);
  },
});

export const ePackFields = operation({
  name: "e_pack_fields",
  summary: "Moves fields, with their types, into one field that holds them as JSON.",
  details: "If an OTLP attribute has the same name as a field of the body, it is packed as `__attr__:NAME`.",
  params: {
    output_fields: fieldName,
    include: optional(regex, ".*"),
    exclude: optional(regex, null),
    drop_packed: optional(flag, true),
  },
  check: ({ include, exclude }, checker) => [include, exclude].forEach((names) => checkGlob(names, checker)),
  examples: [
    {
      code: 'e_pack_fields("extra", exclude="message")',
      record: { message: "paid", amount: 12, vip: true },
      gives: { message: "paid", extra: '{"amount": 12, "vip": true}' },
    },
  ],
  prepare({ output_fields: output, include, exclude, drop_packed: dropsPacked }) {
    const isPacked = nameTest(({ name }) => include.matchesWhole(name) && !exclude?.matchesWhole(name));
    return (record) => {
      if (record.refuses(output)) return;
      const rows = record.fields.rows().filter((row) => isPacked(keyOfRow(row).id));
      const packed = toDict(record.workspace, rows);
      for (const [name, row] of hiddenAttributes(record)) {
        if (isPacked(keyOfRow(row).id)) packed.set(name, valueOf(record.workspace, row));
      }
      if (dropsPacked) record.retain((id) => !isPacked(id));
      record.write(output, packed);
    };
  },
});

export const eRename = operation({
  name: "e_rename",
  summary: "Renames fields; a value keeps its type.",
  details: `${NAMES_ARE_PATTERNS} In the new name, \`\\1\` stands for a group of the pattern. Of several fields that get one name, the last wins.`,
  params: { renames: pairs(["key", fieldName], ["new_key", fieldName]), regex: optional(flag, true) },
  effects: ({ renames, regex }) => ({ renames, arePatterns: regex }),
  check: ({ renames, regex }, checker, call) => checkRenames(renames, regex, checker, call),
  examples: [
    { code: 'e_rename("lvl|severity", "level")', record: { lvl: 3 }, gives: { level: 3 } },
    { code: String.raw`e_rename(r"k8s_(.*)", r"\1")`, record: { k8s_pod: "web-1" }, gives: { pod: "web-1" } },
  ],
  explain: ({ renames, regex }) => explainRenames(renames, regex),
  prepare({ renames, regex }) {
    const moves = renames.map(([from, to]) => renamer(selectorOf(from, regex), to));
    return (record) => {
      for (let index = 0; index < moves.length; index++) moves[index]!(record);
    };
  },
});

const GROUP_REFERENCE = /\\(?:\d|g<)/;

function renamer(from: Selector, to: Key): (record: LogRecord) => void {
  const { key, pattern } = from;
  if (!pattern) return (record) => record.rename(key, to);
  const template = GROUP_REFERENCE.test(to.name) ? pattern.template(to.name) : undefined;
  const isSelected = nameTest((candidate) => selects(from, candidate));
  const targetOf = ({ name }: Key) => {
    const match = template && pattern.matchWhole(name);
    return match ? keyFromData(keyOf(expand(template, match))) : to;
  };
  return (record) => {
    const selected = record.keys().filter(({ id }) => isSelected(id));
    record.renameAll(selected.map((old) => [old, targetOf(old)]));
    if (!template) record.rename(key, to);
  };
}
