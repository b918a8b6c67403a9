import { operation } from "../../language/declare.js";
import { optional, perRecord } from "../../language/parameter.js";
import { explainEach, explainField, miss, notListed, type Reason, surprise } from "../../language/reasons.js";
import { anything, dict, fieldName, flag, mode } from "../../language/types.js";
import { reserveMemory } from "../../runtime/memory.js";
import { keyValue } from "../../values/dict.js";
import { entryBytes, textBytes } from "../../values/footprint.js";
import { toTextOrNull } from "../../values/text.js";
import type { Dict, Value } from "../../values/value.js";
import { fieldNames } from "../delimited/types.js";

export const eDictMap = operation({
  name: "e_dict_map",
  summary: "Looks a field's text up in a dict, and writes what stands there.",
  details:
    "A key in the same letter case is preferred. If you name several fields, each one that matches writes its " +
    "value in turn. If none matches, the key `*` gives the value, or else `missing` does. If the record has none " +
    "of the fields, nothing is written.",
  params: {
    data: dict,
    field: fieldNames,
    output_field: fieldName,
    case_insensitive: optional(flag, true),
    missing: perRecord(optional(anything, null)),
    mode: mode("overwrite"),
  },
  effects: ({ field, output_field, mode }) => ({ reads: field, writes: output_field, mode }),
  examples: [
    {
      code: 'e_dict_map({"get": "read", "put": "write", "*": "other"}, "method", "access")',
      record: { method: "PUT" },
      gives: { method: "PUT", access: "write" },
    },
  ],
  explain({ data, field: keys, case_insensitive: ignoresCase }) {
    const find = indexDict(data, ignoresCase);
    const ofKeys = aboutKeys(data);
    return explainEach(keys, (key) =>
      explainField(key, (text) =>
        find(text) === undefined ? [notListed("the dict has no key", key, text), ...ofKeys] : [],
      ),
    );
  },
  prepare({ data, field: keys, output_field: output, case_insensitive: ignoresCase, mode }) {
    const find = indexDict(data, ignoresCase);
    const wildcard = data.get("*");
    return (record, { missing }) => {
      let isPresent = false;
      let isMatched = false;
      for (const key of keys) {
        const text = record.text(key);
        if (text === null) continue;
        isPresent = true;
        const value = find(text);
        if (value === undefined) continue;
        isMatched = true;
        record.write(output, value, mode);
      }
      if (isPresent && !isMatched) record.write(output, wildcard === undefined ? missing : wildcard, mode);
    };
  },
});

/** Finds values by the text of their keys, so that the field `200` finds the key `200` as it does `"200"`. */
export function indexDict(data: Dict, ignoresCase: boolean): (text: string) => Value | undefined {
  const otherSpellings: Dict = new Map();
  for (const [key, value] of data) {
    const text = toTextOrNull(keyValue(key));
    const spelling = ignoresCase ? text?.toLowerCase() : text;
    if (!spelling || data.has(spelling) || otherSpellings.has(spelling)) continue;
    reserveMemory(entryBytes(textBytes(spelling)));
    otherSpellings.set(spelling, value);
  }
  return (text) => {
    const exact = data.get(text);
    if (exact !== undefined) return exact;
    const spelling = ignoresCase ? text.toLowerCase() : text;
    return data.has(spelling) ? data.get(spelling) : otherSpellings.get(spelling);
  };
}

/** For a text that the dict lacks. */
function aboutKeys(data: Dict): Reason[] {
  const keys = [...data.keys()].filter((key) => typeof key === "string");
  if (!data.has("*") && keys.some((key) => /^(?:_|default|else)$/.test(key)))
    return [surprise("the key for all other values is *")];
  return keys.some((key) => /^\d(?:xx|\.\.)$|\w\|\w|\w\.?\*$|^\d+-\d+$/.test(key))
    ? [miss("a key is plain text, not a pattern or a range; e_search_dict_map takes queries")]
    : [];
}
