import { printable } from "../../recordings/show.js";

const HEADLINE_LENGTH = 100;

/** Rule text on one line. Of a call that is spread over several, only the first: the others get lines of their own. */
export function headline(text: string): string {
  const start = text.slice(0, HEADLINE_LENGTH + 1).split(/\r?\n/)[0]!;
  const shown = printable(start.slice(0, HEADLINE_LENGTH).replaceAll("\t", " ").trimEnd());
  return start === text && text.length <= HEADLINE_LENGTH ? shown : `${shown}…`;
}
