import { excerpt } from "../../runtime/errors.js";
import { didYouMean } from "../../values/nearest.js";
import type { Pattern } from "../../values/regex/pattern.js";
import { Scanner } from "../../values/regex/scanner.js";
import type { Template, TemplatePart } from "../../values/regex/template.js";

/** Reads a replacement as Java's `Matcher` does: `$1`, `${name}`, and a backslash before a plain character. */
export function parseReplacement(source: string, pattern: Pattern): Template {
  const scanner = new Scanner(source);
  const parts: TemplatePart[] = [];
  while (!scanner.isAtEnd) {
    if (scanner.accept("$")) parts.push(readGroup(scanner, pattern));
    else if (scanner.accept("\\")) parts.push(scanner.next() || scanner.fail("nothing follows the backslash"));
    else parts.push(scanner.takeWhile(/[^$\\]/));
  }
  return parts;
}

function readGroup(scanner: Scanner, { groupCount, names }: Pattern): TemplatePart {
  const start = scanner.position - 1;
  if (scanner.accept("{")) {
    const name = scanner.takeName("}", "group name");
    return (
      names.get(name) ?? scanner.fail(`unknown group name ${excerpt(name)}`, start, didYouMean(name, names.keys()))
    );
  }
  let digits = scanner.takeWhile(/\d/, 1) || scanner.fail("no group follows $", start, "a plain one is \\$");
  // A further digit belongs to the number only while there is such a group.
  while (/\d/.test(scanner.peek()) && Number(digits + scanner.peek()) <= groupCount) digits += scanner.next();
  return Number(digits) <= groupCount ? [Number(digits)] : scanner.fail(`invalid group reference ${digits}`, start);
}

/** Text, and the positions of the values that go between. */
export type MessageFormat = readonly (string | number)[];

/** Reads a pattern of Java's `MessageFormat`: `{0}` is a value, `''` a quote, and text between quotes is plain. */
export function parseMessageFormat(source: string): MessageFormat {
  const scanner = new Scanner(source);
  const parts: (string | number)[] = [];
  let isQuoted = false;
  while (!scanner.isAtEnd) {
    if (scanner.accept("''")) parts.push("'");
    else if (scanner.accept("'")) isQuoted = !isQuoted;
    else if (!isQuoted && scanner.accept("{")) parts.push(readPosition(scanner));
    else parts.push(scanner.takeWhile(isQuoted ? /[^']/ : /[^'{]/));
  }
  return parts;
}

function readPosition(scanner: Scanner): number {
  const start = scanner.position - 1;
  const digits = scanner.takeWhile(/\d/);
  if (digits !== "" && scanner.accept("}")) return Number(digits);
  return scanner.fail("expected a number in braces", start, "the first value is {0}, and a plain brace is '{'");
}
