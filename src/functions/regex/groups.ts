import { kernel } from "../../kernel/kernel.js";
import { Attempt } from "../../kernel/layout.js";
import type { Key } from "../../record/key.js";
import type { Mode } from "../../record/mode.js";
import type { LogRecord } from "../../record/record.js";
import { FirstWay } from "../../values/regex/first-way.js";
import { groupPlaces } from "../../values/regex/group-places.js";
import type { Pattern } from "../../values/regex/pattern.js";
import type { Span } from "../../values/span.js";

/** A field that the first match fills, from the last of `groups` that took part. */
export interface Capture {
  readonly key: Key;
  readonly groups: readonly number[];
}

/** Searches a field, and writes the groups of the first match as ranges of that field's bytes. */
export function groupWriter(source: Key, pattern: Pattern, captures: readonly Capture[], mode: Mode) {
  const firstWay = FirstWay.of(pattern.source);
  const keys = captures.map(({ key }) => key);
  const lastGroups = captures.map(({ groups }) => groups.at(-1)!);
  const search = searchWriter(pattern, captures, mode);
  return (record: LogRecord): void => {
    const subject = record.span(source);
    if (!subject) return;
    const outcome = firstWay ? firstWay.attempt(subject) : Attempt.Undecided;
    if (outcome === Attempt.Undecided) search(record, subject);
    if (!firstWay || outcome !== Attempt.Matches) return;
    const first = record.workspace.newRow(keys.length);
    firstWay.describe(lastGroups, subject.kind, first);
    record.writeEach(keys, first, keys.length, mode);
  };
}

function searchWriter(pattern: Pattern, captures: readonly Capture[], mode: Mode) {
  const placesOf = groupPlaces(pattern.source);
  return (record: LogRecord, subject: Span): void => {
    const text = subject.text();
    const match = pattern.search(text);
    if (!match) return;
    const { start, end, kind } = subject;
    const hasOneByteEach = text.length === end - start;
    // A group that is half of a pair of surrogates could be found inside a whole one.
    const starts = hasOneByteEach || text.isWellFormed() ? placesOf(match, text, hasOneByteEach) : undefined;
    let units = 0;
    let position = start;
    for (let index = 0; index < captures.length; index++) {
      const { key, groups } = captures[index]!;
      let last = groups.length - 1;
      while (last > 0 && match[groups[last]!] === undefined) last--;
      const group = groups[last]!;
      const found = match[group];
      if (found === undefined || !starts) {
        record.write(key, found ?? null, mode);
      } else if (hasOneByteEach) {
        record.writeRange(key, kind, start + starts[group]!, start + starts[group]! + found.length, mode);
      } else {
        if (starts[group]! < units) [units, position] = [0, start];
        const from = kernel.call.skipUnits(position, end, starts[group]! - units, kind);
        units = starts[group]! + found.length;
        position = kernel.call.skipUnits(from, end, found.length, kind);
        record.writeRange(key, kind, from, position, mode);
      }
    }
  };
}
