import { type Explain, miss, missingField } from "../../language/reasons.js";
import { Container } from "../../record/container.js";
import { compilePathPatterns } from "../../record/path-pattern.js";
import { type Path, Places } from "../../record/path-places.js";
import { dropMatches } from "../../record/prune.js";
import { excerpt } from "../../runtime/errors.js";
import { aboutReplaced } from "../fields/reasons.js";
import type { PathPattern } from "./parameters.js";

/** Tells of each pattern that matches no value. */
export function explainPathPatterns(patterns: readonly PathPattern[]): Explain {
  const all = patterns.map((pattern) => ({ ...pattern, start: compilePathPatterns([pattern.source]) }));
  return (record) =>
    all
      .filter(({ key, start }) => !(key && record.has(key)) && !dropMatches(Container.of(record.copy().fields), start))
      .map(({ key, source }) =>
        key ? missingField(record, key) : miss(`no match: ${excerpt(source)} is not the whole path of any value`),
      );
}

export function explainMove(from: Path, to: Path): Explain {
  return (record) =>
    record.has(from.key) || new Places(record.copy().fields, from).ends.length > 0
      ? aboutReplaced(record, from.key, to.key)
      : [missingField(record, from.key)];
}
