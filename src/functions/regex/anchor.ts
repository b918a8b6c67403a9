import { operation } from "../../language/declare.js";
import { optional } from "../../language/parameter.js";
import { explainField, miss, noMatch } from "../../language/reasons.js";
import { fieldName, flag, fromText, mode } from "../../language/types.js";
import { nameList } from "../delimited/types.js";

const SKIPPED = "*";

export const eAnchor = operation({
  name: "e_anchor",
  summary: "Writes the text between fixed anchors to fields.",
  details:
    "Each `*` in `anchor_rules` captures the shortest text, and a final one the rest; all else is literal. " +
    "The name `*` skips a capture. With `restrict=True` nothing is written unless there are as many names as captures.",
  params: {
    key: fieldName,
    anchor_rules: fromText("text", (rules) => rules.split("*")),
    fields: nameList,
    restrict: optional(flag, false),
    mode: mode("overwrite"),
  },
  effects: ({ key, fields, mode }) => ({ reads: key, writes: fields, mode }),
  examples: [
    {
      code: 'e_anchor("line", "job * (*) ended: *", "job,*,outcome")',
      record: { line: "job backup (pid 41) ended: disk full" },
      gives: { line: "job backup (pid 41) ended: disk full", job: "backup", outcome: "disk full" },
    },
  ],
  explain: ({ key, anchor_rules: anchors, fields, restrict }) =>
    explainField(key, (text) => {
      if (restrict && fields.length !== anchors.length - 1)
        return [miss("restrict=True writes nothing: there must be as many names as there are *")];
      return betweenAnchors(text, anchors).length === 0 ? [noMatch("the anchors are not all found", key, text)] : [];
    }),
  prepare({ key, anchor_rules: anchors, fields, restrict, mode }) {
    const targets = fields.map((field) => (field.name === SKIPPED ? undefined : field));
    const isRefused = restrict && targets.length !== anchors.length - 1;
    return (record) => {
      const text = record.text(key);
      if (text === null || isRefused) return;
      for (const [position, capture] of betweenAnchors(text, anchors).entries()) {
        const target = targets[position];
        if (target) record.write(target, capture, mode);
      }
    };
  },
});

/** The text between each anchor and the next; nothing unless all are found. An empty last anchor is the end. */
export function betweenAnchors(text: string, anchors: readonly string[]): string[] {
  const captures: string[] = [];
  let position = 0;
  for (const [index, anchor] of anchors.entries()) {
    const found = anchor === "" && index === anchors.length - 1 ? text.length : text.indexOf(anchor, position);
    if (found === -1) return [];
    if (index > 0) captures.push(text.slice(position, found));
    position = found + anchor.length;
  }
  return captures;
}
