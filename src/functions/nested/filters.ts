import { operation } from "../../language/declare.js";
import { oneOrMore, optional } from "../../language/parameter.js";
import { flag } from "../../language/types.js";
import { Container } from "../../record/container.js";
import { compilePathPatterns } from "../../record/path-pattern.js";
import { dropMatches, keepMatches, removeEmpty } from "../../record/prune.js";
import { fieldOf, pathPattern } from "./parameters.js";
import { explainPathPatterns } from "./reasons.js";

const PATTERNS =
  "`user.*_id` matches `user.card_id`, `**.token` matches `token` at any depth, and `items.0` is the first item " +
  "of a list. A pattern must match a value's whole path. `*` stands for any characters within one key, and `**` " +
  "for any number of levels. Patterns also reach into text that holds a JSON object or list, which stays text.";

export const eDropPaths = operation({
  name: "e_drop_paths",
  summary: "Removes the values that path patterns match, at any depth.",
  details: PATTERNS,
  isExtension: true,
  params: { patterns: oneOrMore("pattern", pathPattern) },
  effects: ({ patterns }) => ({ removes: patterns.map(fieldOf) }),
  examples: [
    {
      code: 'e_drop_paths("items.*.token")',
      record: { items: [{ id: 1, token: "t" }] },
      gives: { items: [{ id: 1 }] },
    },
    {
      code: 'e_drop_paths("**.password")',
      record: { password: "a", body: '{"user": "ana", "password": "b"}' },
      gives: { body: '{"user": "ana"}' },
    },
  ],
  explain: ({ patterns }) => explainPathPatterns(patterns),
  prepare({ patterns }) {
    const start = compilePathPatterns(patterns.map(({ source }) => source));
    // Protocol data is out of a wildcard's reach, but goes where a rule spells out its name.
    const specialKeys = patterns.flatMap(({ key }) => (key?.isSpecial ? key : []));
    return (record) => {
      if (dropMatches(Container.of(record.fields), start)) record.isChanged = true;
      for (const key of specialKeys) record.remove(key);
    };
  },
});

export const eKeepPaths = operation({
  name: "e_keep_paths",
  summary: "Keeps only the values that path patterns match, and the objects and lists that lead to them.",
  details: PATTERNS,
  isExtension: true,
  params: { patterns: oneOrMore("pattern", pathPattern) },
  // The checker goes by the first key of a path.
  effects: ({ patterns }) => ({
    keeps: patterns.map((pattern) => pattern.map(({ source }) => (/^[^.]*\*/.test(source) ? undefined : source))),
  }),
  examples: [
    {
      code: 'e_keep_paths("log", "pod.labels.app*")',
      record: { log: "ready", pid: 12, pod: { uid: "9f", labels: { "app.kubernetes.io/name": "web", tier: "1" } } },
      gives: { log: "ready", pod: { labels: { "app.kubernetes.io/name": "web" } } },
    },
  ],
  explain: ({ patterns }) => explainPathPatterns(patterns),
  prepare({ patterns }) {
    const start = compilePathPatterns(patterns.map(({ source }) => source));
    return (record) => {
      if (keepMatches(Container.of(record.fields), start)) record.isChanged = true;
    };
  },
});

export const eCompact = operation({
  name: "e_compact",
  summary: "Removes nulls, empty text, and objects and lists that are or become empty, at any depth.",
  details: "`0` and `false` stay. JSON inside text is left as it is, unless `in_text=True`.",
  isExtension: true,
  params: { in_text: optional(flag, false) },
  effects: () => ({ removes: "any" }),
  examples: [
    { code: "e_compact()", record: { user: { id: null, tags: [] }, note: "", retries: 0 }, gives: { retries: 0 } },
  ],
  run(record, { in_text: entersText }) {
    if (removeEmpty(Container.of(record.fields), entersText)) record.isChanged = true;
  },
});
