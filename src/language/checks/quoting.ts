import type { Span } from "../diagnostics.js";
import type { Advice, Checker } from "./behaviour.js";

/** A string literal of the language for `text`, raw where that spares escapes. */
export function quoted(text: string): string {
  const quote = text.includes('"') && !text.includes("'") ? "'" : '"';
  const isPlain = !text.includes(quote) && !/\p{Cc}|\\$/u.test(text);
  return isPlain ? `${text.includes("\\") ? "r" : ""}${quote}${text}${quote}` : JSON.stringify(text);
}

/** An argument that is left out has the span of its call, and so can stand for that. */
export function addArgument(argument: string, call: { readonly span: Span }, checker: Checker): Advice {
  const source = checker.source(call);
  const write = source.replace(/,?(\s*)\)$/, `, ${argument}$1)`);
  // After a comment it would be a part of that.
  return { hint: `add ${argument}`, write: /(?:#|\/\/).*\s+\)$/.test(source) ? undefined : write, over: call };
}
