import { type Token, tokenize } from "../../language/syntax/tokens.js";
import type { FunctionHelp, ParameterHelp, Vocabulary } from "./vocabulary.js";

/** What the rule text says about the place of the caret. It needs only tokens, so the text may be half typed. */
export interface Surroundings {
  readonly isInComment: boolean;
  /** The name, number or string that the caret is in, up to the caret. */
  readonly typed: Token | undefined;
  /** Whether a statement could begin here: no bracket is open, or one that may have been left so by mistake. */
  readonly mayStartStatement: boolean;
  readonly isInBrackets: boolean;
  /** The innermost call of a known function, and the parameter that the argument is for. */
  readonly callee: FunctionHelp | undefined;
  readonly parameter: ParameterHelp | undefined;
  /** The parameters that a keyword could name here. */
  readonly openKeywords: readonly ParameterHelp[];
  /** Whether a whole argument, or a whole item of a list that is one, would begin here. */
  readonly startsValue: boolean;
}

interface Bracket {
  readonly isList: boolean;
  readonly callee: FunctionHelp | undefined;
  /** The keyword of each argument so far, the current one last; undefined for one that is given by position. */
  readonly keywords: (string | undefined)[];
}

const AWAITS_VALUE = new Set(["(", "[", "{", ",", ":", "=", "==", "!=", "<", "<=", ">", ">=", "and", "or", "not"]);
const CONTINUES_VALUE = new Set(["and", "or"]);

export function surroundings(text: string, offset: number, { commentMarks, functions }: Vocabulary): Surroundings {
  const tokens = tokenize(text, commentMarks).filter(({ kind, start }) => kind !== "end" && start < offset);
  const last = tokens.at(-1);
  const typed = last && isBeingTyped(last, offset) ? cutAt(tokens.pop()!, offset) : undefined;
  const previous = tokens.at(-1)?.text ?? "";
  const isAtMargin = text[(typed?.start ?? offset) - 1] === "\n" && (!typed || typed.kind === "name");
  const open = isAtMargin && !AWAITS_VALUE.has(previous) ? [] : openBrackets(tokens, text, functions);
  const call = open.findLast(({ callee }) => callee);
  const isArgument = call !== undefined && call === open.at(-1);
  const startsArgument = isArgument && (previous === "(" || previous === ",");
  const startsItem =
    call !== undefined && call === open.at(-2) && open.at(-1)!.isList && (previous === "[" || previous === ",");
  const skipped = text.slice(Math.max(last?.end ?? 0, text.lastIndexOf("\n", offset - 1)), offset);
  return {
    isInComment: commentMarks.some((mark) => skipped.includes(mark)),
    typed,
    mayStartStatement: open.length === 0 || isAtMargin,
    isInBrackets: open.length > 0,
    callee: call?.callee,
    parameter: call && parameterOf(call),
    openKeywords: startsArgument ? notYetGiven(call) : [],
    startsValue: startsArgument || startsItem || (isArgument && previous === "="),
  };
}

function isBeingTyped({ kind, end }: Token, offset: number): boolean {
  return kind === "string" ? offset < end : kind !== "symbol" && offset <= end;
}

function cutAt(token: Token, end: number): Token {
  return { ...token, end, text: token.text.slice(0, end - token.start) };
}

function openBrackets(tokens: readonly Token[], source: string, functions: readonly FunctionHelp[]): Bracket[] {
  const byName = new Map(functions.map((known) => [known.name, known]));
  const open: Bracket[] = [];
  for (const [index, { kind, text, start }] of tokens.entries()) {
    const [previous, inner] = [tokens[index - 1]?.text ?? "", open.at(-1)];
    if (text === "(") open.push({ isList: false, callee: byName.get(previous), keywords: [undefined] });
    else if (text === "[" || text === "{")
      open.push({ isList: text === "[", callee: undefined, keywords: [undefined] });
    else if (text === ")" || text === "]" || text === "}") open.pop();
    else if (text === ",") inner?.keywords.push(undefined);
    else if (text === "=") inner?.keywords.splice(-1, 1, previous);
    // As the parser has it, a name at the left margin where no value is awaited begins a statement.
    else if (kind === "name" && source[start - 1] === "\n" && !AWAITS_VALUE.has(previous) && !CONTINUES_VALUE.has(text))
      open.length = 0;
  }
  return open;
}

function parameterOf({ callee, keywords }: Bracket): ParameterHelp | undefined {
  const keyword = keywords.at(-1);
  if (keyword !== undefined) return callee!.parameters.find(({ name }) => name === keyword);
  const followsKeyword = keywords.some((earlier) => earlier !== undefined);
  return followsKeyword ? undefined : parameterAt(callee!, keywords.length - 1);
}

function parameterAt({ parameters }: FunctionHelp, position: number): ParameterHelp | undefined {
  const repeated = parameters.filter(({ isRepeated }) => isRepeated);
  const first = parameters.findIndex(({ isRepeated }) => isRepeated);
  return first === -1 || position < first ? parameters[position] : repeated[(position - first) % repeated.length];
}

function notYetGiven({ callee, keywords }: Bracket): ParameterHelp[] {
  const given = keywords.slice(0, -1).map((keyword, position) => keyword ?? parameterAt(callee!, position)?.name);
  return callee!.parameters.filter(({ name, isRepeated }) => !isRepeated && !given.includes(name));
}
