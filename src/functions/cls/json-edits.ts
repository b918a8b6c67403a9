import { operation } from "../../language/declare.js";
import { optional, unlessEmpty } from "../../language/parameter.js";
import { anything, dict, fieldName, index, oneOf, text } from "../../language/types.js";
import { type Key, keyOf } from "../../record/key.js";
import type { LogRecord } from "../../record/record.js";
import { COMPACT, formatJson } from "../../values/json/format.js";
import { tryParseJson } from "../../values/json/parse.js";
import { type Dict, isDict, type Value } from "../../values/value.js";
import { jmespath } from "../structured/jmespath.js";

export const jsonAdd = operation({
  name: "json_add",
  summary: "Merges a dict, level by level, into the JSON object that a field holds.",
  details: "A missing field is made. One that holds anything but an object is left alone.",
  params: { key: fieldName, data: dict },
  examples: [
    {
      code: 'json_add("meta", {"pod": {"zone": "eu"}})',
      record: { meta: '{"pod":{"name":"web-1"}}' },
      gives: { meta: '{"pod":{"name":"web-1","zone":"eu"}}' },
    },
  ],
  run(record, { key, data }) {
    const document = tryParseJson(record.text(key) ?? "{}");
    if (isDict(document)) writeBack(record, key, merge(document, data));
  },
});

export const jsonEdit = operation({
  name: "json_edit",
  summary: 'Removes (`"move"`) or sets (`"edit"`) a member or an element inside the JSON that a field holds.',
  details:
    "`path` is a JMESPath query for the object or list to change. In a list, `index` counts from 1; " +
    "with `key`, that member of the element changes, or of every element where `index` is 0.",
  params: {
    field: fieldName,
    path: unlessEmpty(jmespath),
    key: optional(text, ""),
    value: optional(anything, null),
    index: optional(index, 0),
    mode: optional(oneOf("move", "edit"), "move"),
  },
  effects: ({ field }) => ({ reads: field, writes: field }),
  examples: [
    {
      code: 'json_edit("body", path="user", key="pin", value="****", mode="edit")',
      record: { body: '{"user":{"pin":1234}}' },
      gives: { body: '{"user":{"pin":"****"}}' },
    },
    {
      code: 'json_edit("body", path="hops", index=1)',
      record: { body: '{"hops":[4,31]}' },
      gives: { body: '{"hops":[31]}' },
    },
  ],
  run(record, { field, path, key, value, index, mode }) {
    const document = tryParseJson(record.text(field) ?? "");
    if (document === undefined) return;
    const container = path ? path(document) : document;
    const replacement = mode === "edit" ? value : undefined;
    const isChanged =
      key === "" ? editElement(container, index, replacement) : editMembers(container, index, key, replacement);
    if (isChanged) writeBack(record, field, document);
  },
});

/** Removes what a dotted name leads to inside JSON text. Any of its dots can be the end of the field's own name. */
export function nestedRemover({ name }: Key): (record: LogRecord) => void {
  const steps = name.split(".");
  const readings = steps.slice(1).map((_, cut) => {
    return { field: keyOf(steps.slice(0, cut + 1).join(".")), parents: steps.slice(cut + 1, -1) };
  });
  return (record) => {
    for (const { field, parents } of readings) {
      const document = tryParseJson(record.text(field) ?? "");
      const holder = parents.reduce((value, step) => (isDict(value) ? value.get(step) : undefined), document);
      if (isDict(holder) && holder.delete(steps.at(-1)!)) writeBack(record, field, document!);
    }
  };
}

function merge(target: Dict, additions: Dict): Dict {
  for (const [name, addition] of additions) {
    const existing = target.get(name);
    target.set(name, isDict(existing) && isDict(addition) ? merge(existing, addition) : addition);
  }
  return target;
}

/** An undefined `replacement` removes. Tells whether anything changed, as does `editMembers`. */
function editElement(list: Value, index: number, replacement: Value | undefined): boolean {
  if (!Array.isArray(list) || index < 1 || index > list.length) return false;
  if (replacement === undefined) list.splice(index - 1, 1);
  else list[index - 1] = replacement;
  return true;
}

function editMembers(container: Value, index: number, key: string, replacement: Value | undefined): boolean {
  const candidates = Array.isArray(container) ? (index === 0 ? container : [container[index - 1]]) : [container];
  const objects = candidates.filter(isDict).filter((object) => replacement !== undefined || object.has(key));
  for (const object of objects) {
    if (replacement === undefined) object.delete(key);
    else object.set(key, replacement);
  }
  return objects.length > 0;
}

/** JSON that came as text stays text, under `types: keep` too. */
function writeBack(record: LogRecord, key: Key, document: Value): void {
  const isTyped = record.keepsTypes && typeof record.value(key) !== "string";
  record.write(key, isTyped ? document : formatJson(document, COMPACT));
}
