import type { Fix } from "../../language/diagnostics.js";
import { type Token, tokenize } from "../../language/syntax/tokens.js";
import type { Problem } from "./problems.js";
import type { Vocabulary } from "./vocabulary.js";

export interface QuickFix extends Fix {
  readonly kind: "correct" | "silence";
  readonly title: string;
}

const TITLE_LENGTH = 60;
/** These speak of the whole file or of a comment, and not of a rule. */
const NOT_OF_A_RULE = new Set(["W403", "W404", "W406"]);

/** For each problem its correction, where that is known, and for a warning the comment that silences it. */
export function quickFixes(problems: readonly Problem[], text: string, { commentMarks }: Vocabulary): QuickFix[][] {
  const tokens = tokenize(text, commentMarks);
  return problems.map(({ fix, severity, code, span }) => {
    const fixes: QuickFix[] = fix ? [{ ...fix, kind: "correct", title: titleOf(fix, text) }] : [];
    if (severity === "error" || NOT_OF_A_RULE.has(code)) return fixes;
    const comment = lineAbove(
      commentPlace(span.start, text, tokens),
      text,
      `${commentMarks[0]} loglathe: ignore ${code}`,
    );
    return [...fixes, { ...comment, kind: "silence", title: `Silence ${code} here` }];
  });
}

/**
 * A comment goes above the line of `offset`. Where that line goes on from the one before, in a string or after a
 * backslash, it goes above the statement.
 */
function commentPlace(offset: number, text: string, tokens: readonly Token[]): number {
  let [depth, statementStart, lineStart] = [0, 0, 0];
  for (const { kind, text: spelling, start, startsLine } of tokens) {
    if (kind === "end" || start > offset) break;
    if (startsLine) lineStart = start;
    if (startsLine && depth <= 0) statementStart = start;
    if (kind === "symbol") depth += Number("([{".includes(spelling)) - Number(")]}".includes(spelling));
  }
  return text.slice(lineStart, offset).includes("\n") ? statementStart : lineStart;
}

/** Inserts a line above that of `offset`, with the same indentation and the same ending. */
function lineAbove(offset: number, text: string, line: string): Fix {
  const start = text.slice(0, offset).lastIndexOf("\n") + 1;
  const indentation = /^[ \t]*/.exec(text.slice(start, offset))![0];
  return { span: { start, end: start }, text: indentation + line + (text.includes("\r\n") ? "\r\n" : "\n") };
}

function titleOf({ span, text: replacement }: Fix, text: string): string {
  if (replacement === "") return `Remove ${shortened(text.slice(span.start, span.end))}`;
  return `${span.start === span.end ? "Insert" : "Change to"} ${shortened(replacement)}`;
}

function shortened(text: string): string {
  const characters = [...text.trim().replace(/\s+/g, " ")];
  return characters.slice(0, TITLE_LENGTH).join("") + (characters.length > TITLE_LENGTH ? "…" : "");
}
