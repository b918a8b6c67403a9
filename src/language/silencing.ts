import type { Diagnostics, Span } from "./diagnostics.js";
import { SUMMARIES } from "./problems.js";
import { tokenize } from "./syntax/tokens.js";
import type { Node } from "./syntax/tree.js";

const SILENCER = /loglathe: *(ignore(?:-file)?)\b((?:[ ,]+[A-Z]\d+\b)*)/g;

/**
 * Obeys the comments `loglathe: ignore W410` and `loglathe: ignore-file W410`. The first holds for its own line, or where
 * it stands alone, for the next line, and for all of a statement that starts there.
 */
export function applySilencers(
  diagnostics: Diagnostics,
  statements: readonly Node[],
  commentMarks: readonly string[],
): void {
  const { text } = diagnostics;
  const tokens = tokenize(text, commentMarks);
  const statementEnds = new Map(statements.map(({ span }) => [span.start, span.end]));
  const lineAround = (offset: number): Span => {
    const end = text.indexOf("\n", offset);
    return { start: text.lastIndexOf("\n", offset) + 1, end: end === -1 ? text.length : end };
  };

  let next = 0;
  for (const { 0: comment, 1: verb, 2: list, index } of text.matchAll(SILENCER)) {
    while (next < tokens.length - 1 && tokens[next]!.end <= index) next++;
    const [before, after] = [tokens[next - 1], tokens[next]!];
    const isInString = after.kind !== "end" && after.start <= index;
    if (isInString) continue;
    const isAlone = !before || before.end < lineAround(index).start;
    const line = lineAround(isAlone ? after.start : index);
    const end = Math.max(line.end, (isAlone && statementEnds.get(after.start)) || 0);
    const scope = verb === "ignore-file" ? { start: 0, end: text.length } : { start: line.start, end };

    const codes = list!.match(/\w+/g) ?? [];
    for (const code of codes) diagnostics.silence(code, scope);
    const wrong = codes.find((code) => !code.startsWith("W") || !SUMMARIES.has(code));
    if (codes.length > 0 && wrong === undefined) continue;
    const message = wrong === undefined ? "this comment names no warning" : `${wrong} is not the code of a warning`;
    const span = { start: index, end: index + comment.length };
    diagnostics.report("badSilencer", span, message, `write the code as check prints it: loglathe: ${verb} W410`);
  }
}
