import { clearTape } from "../../kernel/arena.js";
import { kernel } from "../../kernel/kernel.js";
import { Id, Kind } from "../../kernel/layout.js";
import { checkValueSize } from "../../runtime/limits.js";
import { Span } from "../span.js";
import type { Pattern } from "./pattern.js";
import { lastCapture, type Template } from "./template.js";

/** Longer text stays a string, as it does in a field, so that rules which rewrite it do not fill the arena. */
const LONGEST_JOINED = 4096;

/** As `Pattern.replace`. Text that has no match stays where it is, and what lies between matches is copied as bytes. */
export function replaceInSpan(pattern: Pattern, subject: Span, template: Template, most: number): Span | string {
  const { start, end, kind } = subject;
  const text = subject.text();
  const isAscii = !(kind & Kind.Wide) || kernel.call.skipAscii(start, end) === end;
  if (text.length > LONGEST_JOINED || !isAscii) return pattern.replace(text, template, most);
  const matches = pattern.matches(text, most);
  if (matches.length === 0) return subject;
  let copied = 0;
  let size = text.length;
  clearTape();
  for (const match of matches) {
    push(kind, start + copied, start + match.index);
    copied = match.index + match[0].length;
    size -= match[0].length;
    for (const part of template) {
      const piece = typeof part === "string" ? part : (lastCapture(match, part) ?? "");
      const written = Span.of(piece);
      // Two halves of a pair could meet.
      if (written.kind & Kind.Surrogates) return pattern.replace(text, template, most);
      checkValueSize((size += piece.length));
      push(written.kind, written.start, written.end);
    }
  }
  push(kind, start + copied, end);
  return Span.madeAt(kernel.call.joinTape());
}

function push(kind: Kind, start: number, end: number): void {
  kernel.call.pushRow(Id.None, kind, start, end, start, end);
}
