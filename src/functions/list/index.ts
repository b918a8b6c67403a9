import type { Family } from "../../language/declaration.js";
import { expression } from "../../language/declare.js";
import { oneOrMore, optional, rest } from "../../language/parameter.js";
import { anything, flag, index, list } from "../../language/types.js";
import { compare } from "../../values/compare.js";
import { positionIn } from "../../values/sequence.js";
import { aboutOrder } from "../operator/reasons.js";

const lstMake = expression({
  name: "lst_make",
  summary: "A list of the values.",
  params: { values: rest(anything) },
  returns: "list",
  examples: [{ code: 'lst_make(v("zone"), 2, None)', record: { zone: "eu" }, gives: '["eu", 2, null]' }],
  run: ({ values }) => [...values],
});

const lstInsert = expression({
  name: "lst_insert",
  summary: "The list with values put in before a position. A negative one counts from the end.",
  params: { list_string: list, location: index, values: oneOrMore("value", anything) },
  returns: "list",
  examples: [{ code: "lst_insert([1, 4], -1, 2, 3)", gives: "[1, 2, 3, 4]" }],
  run: ({ list_string, location, values }) => [
    ...list_string.slice(0, location),
    ...values,
    ...list_string.slice(location),
  ],
});

const lstAppend = expression({
  name: "lst_append",
  summary: "The list with values added at its end.",
  params: { list_string: list, values: oneOrMore("value", anything) },
  returns: "list",
  examples: [{ code: 'lst_append(v("hops"), "edge")', record: { hops: ["lb"] }, gives: '["lb", "edge"]' }],
  run: ({ list_string, values }) => [...list_string, ...values],
});

const lstDeleteAt = expression({
  name: "lst_delete_at",
  summary: "The list without the item at a position. A negative one counts from the end.",
  params: { list_string: list, location: index },
  returns: "list",
  examples: [{ code: "lst_delete_at([7, 8, 9], -1)", gives: "[7, 8]" }],
  run: ({ list_string, location }) => list_string.toSpliced(positionIn(list_string.length, location), 1),
});

const lstReverse = expression({
  name: "lst_reverse",
  summary: "The list backwards.",
  params: { list_string: list },
  returns: "list",
  examples: [{ code: 'lst_reverse("[1, 2, 3]")', gives: "[3, 2, 1]" }],
  run: ({ list_string }) => list_string.toReversed(),
});

const lstSort = expression({
  name: "lst_sort",
  summary: "The list in ascending order, or with `reverse` descending. Equal items keep their order.",
  params: { list_string: list, reverse: optional(flag, false) },
  returns: "list",
  examples: [{ code: "lst_sort([10, 9.5, 200])", gives: "[9.5, 10, 200]" }],
  remarks: ({ list_string }) => aboutOrder(list_string),
  run: ({ list_string, reverse }) => list_string.toSorted(reverse ? (left, right) => compare(right, left) : compare),
});

const lstGet = expression({
  name: "lst_get",
  summary: "The item at a position. A negative one counts from the end.",
  params: { list_string: list, location: index },
  examples: [{ code: 'lst_get(v("hops"), 0)', record: { hops: ["lb", "edge"] }, gives: "lb" }],
  run: ({ list_string, location }) => list_string[positionIn(list_string.length, location)]!,
});

export const family: Family = {
  name: "Lists",
  functions: [lstMake, lstInsert, lstAppend, lstDeleteAt, lstReverse, lstSort, lstGet],
};
