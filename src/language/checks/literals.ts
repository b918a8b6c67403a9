import type { Argument, Checker } from "./behaviour.js";
import { quoted } from "./quoting.js";

const ADJACENT_WORDS = /^(["'])[\w.]+\1(?:\s+(["'])[\w.]+\2)+$/;

/** For what is no call. */
export function checkLiteral(literal: Argument, checker: Checker): void {
  if (literal.text !== undefined && checker.isSpelt(ADJACENT_WORDS, literal)) {
    const write = checker.source(literal).replace(/(?<=["'])(?=\s)/g, ",");
    const message = `strings side by side are joined, so this is ${quoted(literal.text)}`;
    checker.warn("joinedNames", literal, message, { hint: "put a comma between them", write });
  }
  if (literal.kind !== "dict") return;
  const keys = new Map<string, Argument>();
  for (const key of literal.parts.filter(({ text }, position) => position % 2 === 0 && text !== undefined)) {
    const earlier = keys.get(key.text!);
    if (earlier)
      checker.warn(
        "noEffect",
        earlier,
        `the key ${quoted(key.text!)} comes again, and the last one counts`,
        "leave one out",
      );
    keys.set(key.text!, key);
  }
}
