// What can grow. `make(count)` gives the rules, a batch of records, and a check that the results are right.
import { Members } from "../../test/support/wire/values.js";
import { HOSTILE_LINES } from "./hostile-lines.js";

const times = (count, item) => Array.from({ length: count }, (_, index) => item(index));
const membersOf = (count) => Object.fromEntries(times(count, (index) => [`f${index}`, `value${index}`]));
const list = (count, item) => times(count, item).join(", ");
const lines = (count, line) => times(count, line).join("\n");
const textOf = (record, name) => name.split(".").reduce((value, key) => value[key], record);

/** Enough records that a batch's own cost does not hide theirs. */
const BATCH = 10;
const WIDTH = 200;

function overFields(rules, isRight, record = membersOf) {
  const make = (count) => ({
    rules: rules(count),
    records: times(BATCH, () => ({ id: "a", ...record(count) })),
    isRight: (results) => results.length === BATCH && results.every((result) => isRight(result, count)),
  });
  return { from: WIDTH, make };
}

/** For a record in which names repeat, which `entries` lists. */
function withRepeats(rules, isRight, entries) {
  const make = (count) => ({
    rules: rules(count),
    records: times(BATCH, () => new Members(entries(count))),
    isRight: (results) => results.length === BATCH && results.every((result) => isRight(result, count)),
  });
  return { from: WIDTH, make };
}

const pairsOf = (name, count) => `{${list(count, (index) => `"${name}${index}": "x"`)}}`;
const levelsOf = (count) => (count === 0 ? 0 : { token: "t", ...membersOf(20), in: levelsOf(count - 1) });
const fieldsOf = (record) => Object.keys(record).filter((name) => !name.startsWith("__"));
const hasFields = (expected) => (result, count) => fieldsOf(result).length === expected(count);
const itemsOf = (count) => times(count, (index) => ({ id: index, token: "t", note: null }));
const hasNoToken = (result, count) =>
  JSON.stringify(result)
    .match(/token|id\b/g)
    .join("") === "id".repeat(count + 1);
const hasText = (name, expected) => (result, count) => textOf(result, name) === expected(count);

export const GROWTHS = {
  "records in a batch": {
    from: 500,
    make: (count) => ({
      rules: 'e_kv("message")\ne_drop_fields("message")',
      records: times(count, (index) => ({ message: `user=u${index} action=pay`, ...membersOf(5) })),
      isRight: (results) => textOf(results[count - 1], "user") === `u${count - 1}`,
    }),
  },
  "fields, read by name": overFields(
    (count) => `e_set("all", str_join("", ${list(count, (index) => `v("f${index}")`)}))`,
    hasText("all", (count) => Object.values(membersOf(count)).join("")),
  ),
  "fields, packed": overFields(
    () => 'e_pack_fields("all")',
    hasFields(() => 1),
  ),
  "fields, added by e_json": overFields(
    () => 'e_json("message")',
    hasFields((count) => count + 2),
    (count) => ({ message: JSON.stringify(membersOf(count)) }),
  ),
  "fields, added by e_kv": overFields(
    () => 'e_kv("message")',
    hasFields((count) => count + 2),
    (count) => ({ message: times(count, (index) => `f${index}=x`).join(" ") }),
  ),
  "fields, overwritten": overFields(
    (count) => `e_set(${list(count, (index) => `"f${index}", "x"`)})`,
    hasText("f0", () => "x"),
  ),
  "fields, renamed": overFields(
    (count) => `e_rename(${list(count, (index) => `"f${index}", "g${index}"`)})`,
    hasText("g0", () => "value0"),
  ),
  "fields, dropped by name": overFields(
    (count) => `e_drop_fields(${list(count, (index) => `"f${index}"`)})`,
    hasFields(() => 1),
  ),
  "fields, dropped by pattern": overFields(
    () => 'e_drop_fields(r"f\\d+")',
    hasFields(() => 1),
  ),
  "fields, kept by name": overFields(
    (count) => `e_keep_fields(${list(count, (index) => `"f${index}"`)})`,
    hasFields((count) => count),
  ),
  "nested fields, two edited": overFields(
    () => 'e_set("pod.f0", v("pod.f1"))\ne_drop_fields("pod.f1")',
    hasText("pod.f0", () => "value1"),
    (count) => ({ pod: membersOf(count) }),
  ),
  "items, dropped by path": overFields(
    () => 'e_drop_paths("**.token")',
    hasNoToken,
    (count) => ({ items: itemsOf(count) }),
  ),
  "items in text, kept by path": overFields(
    () => 'e_keep_paths("id", "items.*.id")',
    hasNoToken,
    (count) => ({ items: JSON.stringify(itemsOf(count)) }),
  ),
  "items, compacted": overFields(
    () => "e_compact()",
    ({ items }, count) => items.length === count && !("note" in items[count - 1]),
    (count) => ({ items: itemsOf(count) }),
  ),
  "path patterns": overFields(
    (count) => `e_drop_paths(${list(count, (index) => `"pod.f${index}"`)})`,
    ({ pod }) => fieldsOf(pod).length === 0,
    (count) => ({ pod: membersOf(count) }),
  ),
  "levels in text, dropped by path": {
    from: 100,
    make: (count) => ({
      rules: 'e_drop_paths("**.token")',
      records: times(BATCH, () => ({ body: `${'{"token":"t","in":'.repeat(count)}0${"}".repeat(count)}` })),
      isRight: ([{ body }]) => body === `${'{"in":'.repeat(count)}0${"}".repeat(count)}`,
    }),
  },
  "nested fields, flattened": overFields(
    () => "e_flatten()",
    hasFields((count) => count + 1),
    (count) => ({ pod: membersOf(count) }),
  ),
  "fields, unflattened": overFields(
    () => "e_unflatten()",
    ({ pod }, count) => fieldsOf(pod).length === count,
    (count) => Object.fromEntries(times(count, (index) => [`pod.f${index}.name`, "x"])),
  ),
  "dotted names beside an object": overFields(
    () => 'e_json("message", fmt="full")\ne_json("message", fmt="full", prefix="pod.")',
    hasFields((count) => 2 * count + 3),
    (count) => ({ pod: membersOf(count), message: JSON.stringify(membersOf(count)) }),
  ),
  "dotted names from an object": overFields(
    () => 'e_json("pod", fmt="full")',
    hasFields((count) => count + 2),
    (count) => ({ pod: membersOf(count) }),
  ),
  "dots in one name": overFields(
    () => 'e_json("message")',
    (result, count) => result[`${"a.".repeat(count)}z`] === "x",
    (count) => ({ a: { a: { b: "y" } }, message: JSON.stringify({ [`${"a.".repeat(count)}z`]: "x" }) }),
  ),
  "fields, beside a repeated key": withRepeats(
    (count) => `e_set(${list(count, (index) => `"f${index}", "x"`)})\ne_json("message")`,
    hasFields((count) => 2 * count + 2),
    (count) => [["id", "a"], ...Object.entries(membersOf(count)), ["id", "b"], ["message", pairsOf("g", count)]],
  ),
  "keys, each repeated": withRepeats(
    () => 'e_json("message", mode="overwrite")',
    hasText("f0", () => "x"),
    (count) => [...times(2 * count, (index) => [`f${index % count}`, "y"]), ["message", pairsOf("f", count)]],
  ),
  "repeats of a key, overwritten": withRepeats(
    () => 'e_set("id", "x")',
    hasText("id", () => "x"),
    (count) => times(count, (index) => ["id", `value${index}`]),
  ),
  "repeats of an object, with dotted names": withRepeats(
    () => 'e_json("message")',
    hasFields((count) => count + 2),
    (count) => [...times(count, () => ["pod", { name: "a" }]), ["message", pairsOf("pod.f", count)]],
  ),
  "repeats of a key in text": overFields(
    () => 'e_json("json", mode="overwrite")\ne_kv("pairs", mode="overwrite")',
    (result, count) => result.a === `value${count - 1}` && result.b === result.a,
    (count) => ({
      json: `{${list(count, (index) => `"a": "value${index}"`)}}`,
      pairs: list(count, (index) => `b=value${index}`),
    }),
  ),
  // No next hop of Vector's or Fluent Bit's takes so many levels, so they are dropped once they have been walked.
  "levels, dropped by path": {
    from: 40,
    make: (count) => ({
      rules: `e_drop_paths("**.token")\ne_set("left", v("body.in.token", "body.in.f0"))\ne_drop_fields("body")`,
      records: times(BATCH, () => ({ body: levelsOf(count) })),
      isRight: ([{ left }]) => left === "value0",
    }),
  },
  "field size": {
    from: 20_000,
    make: (size) => ({
      rules: 'e_set("message", str_upper(regex_replace(v("message"), r"\\d{4}", "****")))',
      records: times(BATCH, () => ({ message: "card 1234 ".repeat(size / 10) })),
      isRight: ([result]) => textOf(result, "message") === "CARD **** ".repeat(size / 10),
    }),
  },
  "split width": {
    from: 500,
    make: (count) => ({
      rules: 'e_split("items", output="item")\ne_json("item")\ne_drop_fields("items", "item")',
      records: [{ items: JSON.stringify(times(count, (index) => ({ sku: `s${index}` }))), ...membersOf(5) }],
      isRight: (results) => textOf(results[count - 1], "sku") === `s${count - 1}`,
    }),
  },
  rules: {
    from: 100,
    make: (count) => ({
      rules: lines(
        count,
        (index) => `e_if(e_search("f0==value0"), e_set("last", op_add(str_upper(v("f1")), "${index}")))`,
      ),
      records: times(BATCH * 10, () => membersOf(5)),
      isRight: ([result]) => textOf(result, "last") === `VALUE1${count - 1}`,
    }),
  },
  ...HOSTILE_LINES,
};
