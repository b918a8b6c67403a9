import type { Diagnostics } from "../diagnostics.js";
import type { Token } from "./tokens.js";

const FOREIGN_MARK = /#|\/\/|\/\*|--/y;
/** What follows `//` where it divides. */
const OPERAND = /\s*(?:[\d(]|\w+\()/y;

/** Reports the comments that start with another language's mark, and leaves them out, so that their words are no errors. */
export function withoutForeignComments(tokens: Token[], diagnostics: Diagnostics, mark: string): Token[] {
  const { text } = diagnostics;
  let commentEnd = 0;
  return tokens.filter((token, index) => {
    if (token.start < commentEnd) return token.kind === "end";
    if (token.kind !== "symbol") return true;
    FOREIGN_MARK.lastIndex = token.start;
    const [foreign] = FOREIGN_MARK.exec(text) ?? [];
    if (foreign === undefined || isOperator(foreign, token, tokens[index - 1], text)) return true;
    const closing = text.indexOf(foreign === "/*" ? "*/" : "\n", token.start);
    commentEnd = closing === -1 ? text.length : closing + (foreign === "/*" ? 2 : 0);
    const span = { start: token.start, end: token.start + foreign.length };
    const fix = foreign === "/*" ? undefined : { span, text: mark };
    diagnostics.report(
      "syntax",
      span,
      `${foreign} does not start a comment`,
      `in this dialect a comment starts with ${mark}`,
      fix,
    );
    return false;
  });
}

function isOperator(mark: string, token: Token, previous: Token | undefined, text: string): boolean {
  if (token.startsLine || mark === "#" || previous?.text === ",") return false;
  // Inside a pattern that lacks its quotes, `/*` is no comment.
  if (mark === "/*") return previous?.end === token.start;
  OPERAND.lastIndex = token.start + mark.length;
  return OPERAND.test(text);
}
