import { escapePattern } from "../../values/regex/pattern.js";

// How the built-in patterns are written. None has an unnamed group, so a rule's own groups keep their order.

export type PatternTable = Readonly<Record<string, string>>;

export const raw = String.raw;
export const either = (...choices: string[]) => `(?:${choices.join("|")})`;
export const maybe = (part: string) => `(?:${part})?`;
export const captured = (field: string, part: string) => `(?P<${field}>${part})`;

const PLACEHOLDER = /<(\w+(?::\w+)?)>/;

/**
 * A message as a product writes it. `<field:NAME>` captures a pattern, `<NAME>` matches one, and `<field>` captures
 * the shortest text that fits. What is interpolated is a regular expression, and all else is literal.
 */
export function message(texts: TemplateStringsArray, ...expressions: string[]): string {
  return texts.map((text, index) => fromTemplate(text) + (expressions[index] ?? "")).join("");
}

export function fromTemplate(text: string): string {
  const pieces = text.split(PLACEHOLDER);
  return pieces.map((piece, index) => (index % 2 === 0 ? escapePattern(piece) : placeholder(piece))).join("");
}

function placeholder(inside: string): string {
  const [field, name] = inside.split(":") as [string, string?];
  return name === undefined && field === field.toUpperCase() ? `%{${field}}` : `%{${name ?? "DATA"}:${field}}`;
}

/** A part of a message that may be absent. */
export function optional(texts: TemplateStringsArray, ...expressions: string[]): string {
  return maybe(message(texts, ...expressions));
}

/** One of some literal texts, tried in order. */
export function oneOf(...texts: string[]): string {
  return either(...texts.map(escapePattern));
}

/** A placeholder, or the `-` that stands for an absent value. */
export function orDash(inside: string): string {
  return either("-", placeholder(inside));
}

/** Placeholders, listed with spaces, that a product writes with `separator` between them. */
export function columns(list: string, separator: string): string {
  return list.trim().split(/\s+/).map(placeholder).join(escapePattern(separator));
}
