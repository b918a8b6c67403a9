import { type Token, tokenize } from "../../../language/syntax/tokens.js";
import { BARE_OPERATIONS, type Vocabulary } from "../../editing/vocabulary.js";
import type { Mark } from "./editor.js";

const WORDS = new Set(["and", "or", "not", ...BARE_OPERATIONS.keys()]);
const JSON_TOKEN = /(?<string>"(?:[^"\\\n]|\\.)*"?)(?<colon>[ \t]*:)?|-?\d[\d.eE+-]*|\b(?:true|false|null)\b/g;

export function colourRules(text: string, { commentMarks, constants, functions }: Vocabulary): Mark[] {
  const kinds = new Map(functions.map(({ name, kind }) => [name, kind]));
  const classOf = ({ kind, text }: Token, next: Token | undefined): string => {
    if (kind === "string" || kind === "unclosed string") return "string";
    if (kind !== "name") return kind;
    if (next?.text === "=") return "keyword";
    if (WORDS.has(text)) return "operation";
    return kinds.get(text) ?? (Object.hasOwn(constants, text) ? "number" : "");
  };
  const tokens = tokenize(text, commentMarks);
  return [
    // What the tokenizer skips is blank, or else a comment.
    { start: 0, end: text.length, className: "comment" },
    ...tokens.map((token, at) => ({ start: token.start, end: token.end, className: classOf(token, tokens[at + 1]) })),
  ];
}

export function colourJson(text: string): Mark[] {
  return Array.from(text.matchAll(JSON_TOKEN), ({ 0: token, index: start, groups }) => {
    const { string, colon } = groups!;
    const className = colon ? "expression" : string ? "string" : "number";
    return { start, end: start + (string ?? token).length, className };
  });
}
