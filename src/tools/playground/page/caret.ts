import { type Token, tokenize } from "../../../language/syntax/tokens.js";
import type { FunctionHelp, ParameterHelp, Vocabulary } from "../protocol.js";

/** What the rule text before the caret says about the place. */
export interface Surroundings {
  readonly isInComment: boolean;
  /** The name or the open string that is being typed. */
  readonly typed: Token | undefined;
  /** Whether no bracket is open. */
  readonly isStatement: boolean;
  /** The innermost call of a known function, and the parameter that the argument is for. */
  readonly callee: FunctionHelp | undefined;
  readonly parameter: ParameterHelp | undefined;
  /** Whether a keyword could stand here. */
  readonly startsArgument: boolean;
}

interface Bracket {
  readonly callee: FunctionHelp | undefined;
  position: number;
  keyword?: string | undefined;
}

export function surroundings(before: string, { commentMarks, functions }: Vocabulary): Surroundings {
  const tokens = tokenize(before, commentMarks).slice(0, -1);
  const open: Bracket[] = [];
  for (const [index, { text }] of tokens.entries()) {
    const [previous, inner] = [tokens[index - 1]?.text, open.at(-1)];
    if (text === "(") open.push({ callee: functions.find(({ name }) => name === previous), position: 0 });
    else if (text === "[" || text === "{") open.push({ callee: undefined, position: 0 });
    else if (text === ")" || text === "]" || text === "}") open.pop();
    else if (inner && text === ",") [inner.position, inner.keyword] = [inner.position + 1, undefined];
    else if (inner && text === "=") inner.keyword = previous;
  }
  const last = tokens.at(-1);
  const isTyped = last?.end === before.length && (last.kind === "name" || last.kind === "unclosed string");
  const call = open.findLast(({ callee }) => callee);
  const skipped = before.slice(Math.max(last?.end ?? 0, before.lastIndexOf("\n")));
  return {
    isInComment: commentMarks.some((mark) => skipped.includes(mark)),
    typed: isTyped ? last : undefined,
    isStatement: open.length === 0,
    callee: call?.callee,
    parameter: call && parameterOf(call),
    startsArgument: call === open.at(-1) && ["(", ","].includes(tokens.at(isTyped ? -2 : -1)?.text ?? ""),
  };
}

function parameterOf({ callee, position, keyword }: Bracket): ParameterHelp | undefined {
  const { parameters } = callee!;
  if (keyword !== undefined) return parameters.find(({ name }) => name === keyword);
  const repeated = parameters.filter(({ isRepeated }) => isRepeated);
  const first = parameters.findIndex(({ isRepeated }) => isRepeated);
  return first === -1 || position < first ? parameters[position] : repeated[(position - first) % repeated.length];
}
