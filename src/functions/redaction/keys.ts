// The names whose whole value is a secret.
import { Secret } from "../../kernel/layout.js";
import { fromText } from "../../language/types.js";
import { compilePattern, type Pattern } from "../../values/regex/pattern.js";

/** The kernel's words.ts knows how each of these ends. */
export const USUAL_KEYS = [".*(password|passwd|secret|token|api[-_]?key)", "pwd|authorization|cookie|set-cookie"];

const FLAGS = "(?is)";
const BETWEEN_PARTS = /[.:[\]]+/;

export const keyPattern = fromText("regex", (source) => {
  // Alone first, so that a mistake is told at its place in what the rule spells.
  compilePattern(source);
  return compilePattern(FLAGS + source);
});

/** Which keys of the pairs inside text the kernel must report. */
export function keysToFind(patterns: readonly Pattern[]): Secret | 0 {
  if (patterns.length === 0) return 0;
  return patterns.every(({ source }) => USUAL_KEYS.includes(source.slice(FLAGS.length)))
    ? Secret.UsualKey
    : Secret.AnyKey;
}

/** A flat name that spells a path, such as `cookie.sid` or `user[password]`, counts as the nested value would. */
export function isSecretName(name: string, patterns: readonly Pattern[]): boolean {
  return (
    patterns.some((pattern) => pattern.matchesWhole(name)) ||
    (BETWEEN_PARTS.test(name) && hasSecretPart(name, patterns))
  );
}

/** Whether the value at a path is hidden even if it is nested, when no single name spells the whole path. */
export function hasSecretPart(path: string, patterns: readonly Pattern[]): boolean {
  return path.split(BETWEEN_PARTS).some((part) => patterns.some((pattern) => pattern.matchesWhole(part)));
}
