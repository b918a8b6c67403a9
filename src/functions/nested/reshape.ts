import { operation } from "../../language/declare.js";
import { optional } from "../../language/parameter.js";
import { anything, fromText, mode } from "../../language/types.js";
import { flatten } from "../../record/flatten.js";
import { compilePathPatterns } from "../../record/path-pattern.js";
import { movePath, setPath } from "../../record/path-writes.js";
import { unflatten } from "../../record/unflatten.js";
import { RuleError } from "../../runtime/errors.js";
import { checkWrites } from "../fields/mistakes.js";
import { fieldOf, path, pathPattern } from "./parameters.js";
import { explainMove, explainPathPatterns } from "./reasons.js";

const PATHS =
  'A path is dotted text such as `"user.id"`. To create a key that has dots in it, give a list of keys, such as ' +
  '`["labels", "k8s.io"]`. A path can lead through a list, by index, and through text that holds JSON. If a ' +
  "value on the way is not an object, it stays, and the rest of the path becomes one key beside it.";

export const eSetPath = operation({
  name: "e_set_path",
  summary: "Writes a value at a path, and makes the objects on the way.",
  details: PATHS,
  isExtension: true,
  params: { path, value: { ...anything, takesSpan: true }, mode: mode("overwrite") },
  effects: ({ path, value, mode }) => ({ sets: [[fieldOf(path), value]], mode }),
  check: ({ path, value }, checker, call) => checkWrites([[path, value]], checker, call),
  examples: [
    {
      code: 'e_set_path("source.ip", v("ip"))',
      record: { ip: "192.0.2.1" },
      gives: { ip: "192.0.2.1", source: { ip: "192.0.2.1" } },
    },
    {
      code: 'e_set_path(["labels", "example.com/team"], "shop")',
      record: {},
      gives: { labels: { "example.com/team": "shop" } },
    },
  ],
  run: (record, { path, value, mode }) => setPath(record, path, value, mode),
});

export const eMove = operation({
  name: "e_move",
  summary: "Moves a value, with its type, from one path to another.",
  details: `${PATHS} What \`to\` held is replaced.`,
  isExtension: true,
  params: { from: path, to: path },
  effects: ({ from, to }) => ({ renames: [[fieldOf(from), fieldOf(to)]] }),
  check({ from, to }, checker) {
    if (from.text === undefined || from.text !== to.text) return;
    checker.warn("noEffect", to, "the value is at this path already", "the old path comes first, then the new");
  },
  examples: [
    {
      code: 'e_move("status", "http.response.status")',
      record: { status: 200 },
      gives: { http: { response: { status: 200 } } },
    },
    { code: 'e_move("hops.0", "client")', record: { hops: ["a", "b"] }, gives: { hops: ["b"], client: "a" } },
  ],
  explain: ({ from, to }) => explainMove(from, to),
  run: (record, { from, to }) => movePath(record, from, to),
});

const separator = optional(
  fromText("text", (text) => {
    if (text === "") throw new RuleError("the separator is empty");
    return text;
  }),
  ".",
);

export const eFlatten = operation({
  name: "e_flatten",
  summary: "Replaces nested objects by top-level fields, with their types. Lists stay whole.",
  details:
    "`field` is a path pattern for the objects to flatten, which may also be JSON inside text. " +
    "A value whose new name is taken stays where it is.",
  isExtension: true,
  params: { field: optional(pathPattern, null), sep: separator },
  effects: ({ sep }) => ({ reads: "any", writes: "any", joinsKeys: sep }),
  examples: [
    { code: "e_flatten()", record: { pod: { id: 7, ports: [80] } }, gives: { "pod.id": 7, "pod.ports": [80] } },
    {
      code: 'e_flatten("pod.labels", sep="_")',
      record: { pod: { id: 7, labels: { app: "web" } } },
      gives: { pod: { id: 7 }, pod_labels_app: "web" },
    },
  ],
  explain: ({ field }) => explainPathPatterns(field ? [field] : []),
  prepare({ field, sep }) {
    const chosen = field ? compilePathPatterns([field.source]) : undefined;
    return (record) => flatten(record, chosen, sep);
  },
});

export const eUnflatten = operation({
  name: "e_unflatten",
  summary: "Makes nested objects of the top-level fields whose names hold the separator.",
  details:
    "`a.b` goes into the object `a` if there is one already. A field that would replace another value keeps a name " +
    "with the separator in it.",
  isExtension: true,
  params: { sep: separator },
  effects: () => ({ reads: "any", writes: "any" }),
  examples: [
    { code: "e_unflatten()", record: { "pod.id": 7, "pod.name": "web" }, gives: { pod: { id: 7, name: "web" } } },
    { code: "e_unflatten()", record: { host: "a", "host.ip": "::1" }, gives: { host: "a", "host.ip": "::1" } },
  ],
  run: (record, { sep }) => unflatten(record, sep),
});
