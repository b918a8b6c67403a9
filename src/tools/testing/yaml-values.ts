// Records as a test file spells them. The YAML library's own numbers would round integers and take 1.0 for 1.
import { Pair, Scalar, YAMLMap, YAMLSeq } from "yaml";
import { memberName } from "../../formats/wire-values.js";
import { list, type Place, type Setting, shaped } from "../../config/setting.js";
import type { Mapping } from "../../config/tree.js";
import { formatJson } from "../../values/json/format.js";
import { intFromBigInt } from "../../values/numbers.js";
import { type Dict, Float, isDict, type Value } from "../../values/value.js";

/** Text that no YAML reader takes for anything else. */
const PLAIN_TEXT = /^(?!(?:true|false|null|yes|no|on|off)$)[\p{L}_](?:[\p{L}\p{N}_ ./-]*[\p{L}\p{N}_])?$/iu;
const FLOW_CHARACTERS = 100;

/** Any value, typed as in YAML's core schema. */
export const value: Setting<Value> = (node, place) => {
  if (node.kind === "map") return toDict(node, place);
  if (node.kind === "list") return list(value)(node, place);
  if (node.kind !== "scalar") return null;
  return node.isText ? node.text : typed(node.text);
};

export const record = shaped<Dict>({ kind: "dictionary", of: value }, (node, place) =>
  node.kind === "map" ? toDict(node, place) : place.report("must be a record: a map of fields and values"),
);

/** A node for a document of the failsafe schema, in which every scalar is printed as its text. */
export function toYaml(value: Value): Scalar | YAMLMap | YAMLSeq {
  if (!isDict(value) && !Array.isArray(value)) {
    const isQuoted = typeof value === "string" && !PLAIN_TEXT.test(value);
    return Object.assign(new Scalar(spell(value)), { type: isQuoted ? Scalar.QUOTE_DOUBLE : Scalar.PLAIN });
  }
  const flow = formatJson(value).length <= FLOW_CHARACTERS;
  if (Array.isArray(value)) return Object.assign(new YAMLSeq(), { flow, items: value.map(toYaml) });
  const items = [...value].map(([key, member]) => new Pair(toYaml(memberName(key)), toYaml(member)));
  return Object.assign(new YAMLMap(), { flow, items });
}

function toDict({ entries }: Mapping, place: Place): Dict {
  const dict: Dict = new Map();
  for (const entry of entries) {
    const inner = place.of(entry.key, entry.line);
    if (dict.has(entry.key)) inner.report("is given twice");
    dict.set(entry.key, value(entry.value, inner) ?? null);
  }
  return dict;
}

function typed(text: string): Value {
  if (/^(true|false)$/i.test(text)) return text.toLowerCase() === "true";
  if (/^([-+]?\d+|0x[\da-f]+|0o[0-7]+)$/i.test(text)) return intFromBigInt(BigInt(text));
  const float = Number(text.replace(/\.inf$/i, "Infinity"));
  // A tag such as !!timestamp gives a type that records do not have.
  return Number.isNaN(float) && text.toLowerCase() !== ".nan" ? text : new Float(float);
}

function spell(value: Value): string {
  if (typeof value === "string") return value;
  return formatJson(value).replace("Infinity", ".inf").replace("NaN", ".nan");
}
