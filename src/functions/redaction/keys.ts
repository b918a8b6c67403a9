// The names whose whole value is a secret.
import { Secret } from "../../kernel/layout.js";
import { fromText } from "../../language/types.js";
import { compilePattern, type Pattern } from "../../values/regex/pattern.js";

/** The kernel's words.ts knows how each of these ends. */
export const USUAL_KEYS = [".*(password|passwd|secret|token|api[-_]?key)", "pwd|authorization|cookie|set-cookie"];

const FLAGS = "(?is)";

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

/** A flat name that spells a path, such as `http.request.header.cookie`, also counts by its last part. */
export function isSecretName(name: string, patterns: readonly Pattern[]): boolean {
  const lastPart = name.slice(Math.max(name.lastIndexOf("."), name.lastIndexOf(":")) + 1);
  return patterns.some(
    (pattern) => pattern.matchesWhole(name) || (lastPart !== name && pattern.matchesWhole(lastPart)),
  );
}
