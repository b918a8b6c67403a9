import type { Argument, CheckedCall, Checker } from "./behaviour.js";

const PATTERN_OR_FORMAT = /\\[dwsDWS]|\(\?|\.[*+]|%[A-Za-z]|\[\^?\w-\w|^\^/;

/** Python's `re` and `strftime` take the pattern first. */
export function checkOrder({ given, declaration, behaviour }: CheckedCall, checker: Checker): boolean {
  const [first, second, third] = given;
  const text = first?.argument.text;
  if (text === undefined || !second || first!.isRepeated) return false;
  const isName = first!.parameter.type.startsWith("field name");
  const isPattern = PATTERN_OR_FORMAT.test(text);
  const warning = () =>
    `${declaration.name} takes the ${isName ? "field" : "value"} first, so ${checker.source(first!.argument)} is taken for that`;
  // `re.sub(pattern, replacement, text)`
  const isReplacement = isPattern
    ? second.parameter.type === "regex"
    : declaration.name.endsWith("_replace") && text.length <= 3 && !/[{%]/.test(text);
  if (isReplacement && second.argument.text !== undefined && third?.argument.field) {
    const sources = [third, first!, second].map(({ argument }) => checker.source(argument));
    checker.warn("swappedArguments", first!.argument, warning(), `the order is ${sources.join(", ")}`);
    return true;
  }
  const isSubject = second.argument.field !== undefined || second.argument.kind === "time";
  const isSearch = behaviour.returns === "bool" || second.parameter.type === "regex";
  const isSwapped = isName
    ? isPattern && second.parameter.type === "regex" && /^[\w.]+$/.test(second.argument.text ?? "")
    : (isSubject && first!.parameter.type === "text" && isSearch) ||
      (isSubject && second.parameter.isChecked && (isPattern || /^\W{1,2}$/.test(text)));
  if (isSwapped) warnOfSwap(first!.argument, second.argument, warning(), checker);
  return isSwapped === true;
}

export function warnOfSwap(first: Argument, second: Argument, message: string, checker: Checker): void {
  const span = { start: first.span.start, end: second.span.end };
  const between = checker.source({ span: { start: first.span.end, end: second.span.start } });
  const write = /^\s*,\s*$/.test(between) ? `${checker.source(second)}, ${checker.source(first)}` : undefined;
  checker.warn("swappedArguments", write ? { span } : first, message, { hint: "swap the two", write });
}
