import { excerpt } from "../../runtime/errors.js";
import { checkValueSize } from "../../runtime/limits.js";
import { didYouMean } from "../nearest.js";
import { CONTROL_ESCAPES, readGroupNumber, readOctal } from "./escapes.js";
import type { Match } from "./matcher.js";
import { Scanner } from "./scanner.js";
import type { Tree } from "./tree.js";

/** Text, or the groups of which the last to take part gives the text. */
export type TemplatePart = string | readonly number[];
export type Template = readonly TemplatePart[];

type Groups = Pick<Tree, "groupCount" | "names">;

/** Reads a replacement as `re.sub` does: `\1`, `\g<name>` and escapes such as `\n`. `$` is a plain character. */
export function parseTemplate(source: string, groups: Groups): Template {
  if (!source.includes("\\")) return [source];
  const scanner = new Scanner(source);
  const parts: TemplatePart[] = [];
  while (!scanner.isAtEnd) parts.push(scanner.accept("\\") ? readPart(scanner, groups) : scanner.takeWhile(/[^\\]/));
  return parts;
}

/** A group that took no part gives nothing. */
export function expand(template: Template, match: Match): string {
  let text = "";
  for (const part of template) {
    text += typeof part === "string" ? part : (lastCapture(match, part) ?? "");
    checkValueSize(text.length);
  }
  return text;
}

/** The text of the last of `groups` that took part. */
export function lastCapture(match: Match, groups: readonly number[]): string | undefined {
  for (let index = groups.length - 1; index >= 0; index--) {
    const text = match[groups[index]!];
    if (text !== undefined) return text;
  }
  return undefined;
}

function readPart(scanner: Scanner, { groupCount, names }: Groups): TemplatePart {
  const start = scanner.position - 1;
  const numbered = (number: number) => {
    return number <= groupCount ? [number] : scanner.fail(`invalid group reference ${number}`, start);
  };
  if (scanner.accept("g<")) {
    const name = scanner.takeName(">", "group name");
    if (/^\d+$/.test(name)) return numbered(Number(name));
    return (
      names.get(name) ?? scanner.fail(`unknown group name ${excerpt(name)}`, start, didYouMean(name, names.keys()))
    );
  }
  const number = readGroupNumber(scanner);
  if (number !== undefined) return numbered(number);
  const octal = readOctal(scanner, start);
  if (octal !== undefined) return String.fromCharCode(octal);
  const character = scanner.next();
  if (character in CONTROL_ESCAPES) return String.fromCharCode(CONTROL_ESCAPES[character]!);
  if (/^[a-zA-Z]?$/.test(character)) scanner.fail(`bad escape \\${character}`, start, "a plain backslash is \\\\");
  return character === "\\" ? character : `\\${character}`;
}
