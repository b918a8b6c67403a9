import type { Family } from "../../language/declaration.js";
import { expression } from "../../language/declare.js";
import { oneOrMore, optional, pairs, type Parameter } from "../../language/parameter.js";
import { anything, dict } from "../../language/types.js";
import { dictKey, dictOf, keyIn, keyValue } from "../../values/dict.js";
import type { DictKey } from "../../values/value.js";
import { checkKeys } from "../operator/mistakes.js";
import { aboutKey } from "./reasons.js";

const key: Parameter<DictKey> = { type: "dict key", convert: dictKey };

const dctMake = expression({
  name: "dct_make",
  summary: "A dict of the keys and values.",
  params: { entries: pairs(["key", key], ["value", anything]) },
  returns: "dict",
  examples: [
    { code: 'dct_make("id", v("uid"), "tries", 2)', record: { uid: "u7" }, gives: '{"id": "u7", "tries": 2}' },
  ],
  run: ({ entries }) => dictOf(entries),
});

const dctUpdate = expression({
  name: "dct_update",
  summary: "Merges two dicts at their top level. The second wins.",
  params: { dict1: dict, dict2: dict },
  returns: "dict",
  examples: [{ code: 'dct_update({"tier": 1, "app": "web"}, {"tier": 2})', gives: '{"tier": 2, "app": "web"}' }],
  run: ({ dict1, dict2 }) => dictOf([...dict1, ...dict2]),
});

const dctDelete = expression({
  name: "dct_delete",
  summary: "The dict without these keys. A key that it lacks is ignored.",
  params: { dict, keys: oneOrMore("key", key) },
  returns: "dict",
  examples: [
    {
      code: 'dct_delete(v("headers"), "cookie", "authorization")',
      record: { headers: { host: "shop", cookie: "s=1" } },
      gives: '{"host": "shop"}',
    },
  ],
  remarks: ({ dict, keys }) => keys.flatMap((key) => aboutKey(dict, key)),
  run({ dict, keys }) {
    const remaining = new Map(dict);
    for (const key of keys) remaining.delete(keyIn(dict, key));
    return remaining;
  },
});

const dctKeys = expression({
  name: "dct_keys",
  summary: "The keys, as a list.",
  params: { dict },
  returns: "list",
  examples: [{ code: 'dct_keys({"500": 1, "200": 9})', gives: '["500", "200"]' }],
  run: ({ dict }) => Array.from(dict.keys(), keyValue),
});

const dctValues = expression({
  name: "dct_values",
  summary: "The values, as a list.",
  params: { dict },
  returns: "list",
  examples: [{ code: 'dct_values({"500": 1, "200": 9})', gives: "[1, 9]" }],
  run: ({ dict }) => [...dict.values()],
});

const dctGet = expression({
  name: "dct_get",
  summary: "The value of a key, or `default` where the dict lacks it.",
  params: { dict, key, default: optional(anything, null) },
  check: ({ dict, key }, checker) => checkKeys(dict, key, checker),
  examples: [{ code: 'dct_get({"E": "error"}, v("code"), default="info")', record: { code: "I" }, gives: "info" }],
  remarks: ({ dict, key }) => aboutKey(dict, key),
  run({ dict, key, default: fallback }) {
    const value = dict.get(keyIn(dict, key));
    return value === undefined ? fallback : value;
  },
});

export const family: Family = {
  name: "Dictionaries",
  functions: [dctMake, dctUpdate, dctDelete, dctKeys, dctValues, dctGet],
};
