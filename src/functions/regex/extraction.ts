import { operation } from "../../language/declare.js";
import { optional } from "../../language/parameter.js";
import { type Explain, explainField, explainPattern, skippedKey } from "../../language/reasons.js";
import { checked, fieldName, mismatch, mode, regex, text } from "../../language/types.js";
import { type Key, keyFromData, keyOf } from "../../record/key.js";
import { type Mode, replaces } from "../../record/mode.js";
import type { LogRecord } from "../../record/record.js";
import { keyValue } from "../../values/dict.js";
import type { Match, Pattern } from "../../values/regex/pattern.js";
import { expand, lastCapture } from "../../values/regex/template.js";
import { isDict } from "../../values/value.js";
import { checkCaptures, checkTargets } from "./mistakes.js";
import { type Capture, groupWriter } from "./groups.js";

/** What is written beside the named groups. */
export type Targets =
  | { readonly kind: "match"; readonly key: Key }
  | { readonly kind: "list"; readonly keys: readonly Key[]; readonly skipsNamedGroups?: boolean }
  | { readonly kind: "templates"; readonly entries: readonly (readonly [name: string, value: string])[] };

/** Where the fields go: a record, or a `Package`. */
export interface Sink {
  write(key: Key, text: string | null, mode: Mode): void;
  extract(key: Key, text: string, mode: Mode): void;
}

/** Writes what it finds in `text`, and tells whether the pattern matched. */
export type Extractor = (text: string, sink: Sink) => boolean;

const targets = checked("field name, list or dict", (value, context): Targets => {
  if (typeof value === "string") return { kind: "match", key: fieldName.convert(value, context) };
  if (Array.isArray(value)) return { kind: "list", keys: value.map((name) => fieldName.convert(name, context)) };
  if (!isDict(value)) return mismatch("a field name, a list or a dict", value);
  const entries = Array.from(value, ([name, template]) => {
    return [text.convert(keyValue(name), context), text.convert(template, context)] as const;
  });
  return { kind: "templates", entries };
});

export const eRegex = operation({
  name: "e_regex",
  summary: "Searches a field with a regular expression, and writes what it finds to fields.",
  details:
    "The named groups of the first match are always written. If `fields_info` is a name, that field gets the first " +
    "match. If it is a list of names, they get the groups of the first match, or successive matches if the pattern " +
    'has no groups. If it is a dict such as `{r"\\1": r"\\2"}`, each match writes a field whose name and value are ' +
    "filled in from its groups. `pack_json` names one field that holds all of these as a JSON object.",
  params: {
    key: fieldName,
    pattern: regex,
    fields_info: optional(targets, null),
    mode: mode("fill-auto"),
    pack_json: optional(fieldName, null),
  },
  effects: ({ key, pattern, fields_info, mode, pack_json }) => ({
    reads: key,
    writes: pack_json.isGiven ? "any" : [pattern.map(groupNames), fields_info.map(targetKeys)],
    mode,
  }),
  check({ pattern, fields_info }, checker, call) {
    checkCaptures(pattern, fields_info, checker, call);
    checkTargets(pattern, fields_info, checker);
  },
  examples: [
    {
      code: 'e_regex("line", r"(?P<verb>[A-Z]+) (?P<path>\\S+)")',
      record: { line: "PUT /cart" },
      gives: { line: "PUT /cart", verb: "PUT", path: "/cart" },
    },
    {
      code: 'e_regex("size", r"\\d+", ["width", "height"])',
      record: { size: "640x480" },
      gives: { size: "640x480", width: "640", height: "480" },
    },
    {
      code: 'e_regex("took", r"(\\w+)\\((\\d+)\\)", {r"\\1_ms": r"\\2"}, pack_json="timings")',
      record: { took: "dns(4) tls(31)" },
      gives: { took: "dns(4) tls(31)", timings: '{"dns_ms": "4", "tls_ms": "31"}' },
    },
  ],
  explain: ({ key, pattern, fields_info: targets }) => explainSearch(key, pattern, targets),
  prepare({ key, pattern, fields_info: targets, mode, pack_json: packed }, _, isComputed) {
    if (!packed || packed.name === "") return fieldExtractor(key, pattern, targets, mode, isComputed("pattern"));
    const extract = extractorOf(pattern, targets, mode, isComputed("pattern"));
    return (record) => {
      const text = record.text(key);
      const sink = new Package();
      if (text !== null && extract(text, sink)) record.write(packed, sink.members, mode);
    };
  },
});

function explainSearch(key: Key, pattern: Pattern, targets: Targets | null): Explain {
  const explainMiss = explainPattern(key, pattern);
  if (targets?.kind !== "templates") return explainMiss;
  const templates = targets.entries.map(([name]) => pattern.template(name));
  const explainNames = explainField(key, (text) => {
    const names = pattern.matches(text).flatMap((match) => templates.map((name) => expand(name, match)));
    return names.filter((name) => !keyOf(name).followsNameRule).map((name) => skippedKey(name));
  });
  return (record) => {
    const miss = explainMiss(record);
    return miss.length > 0 ? miss : explainNames(record);
  };
}

/** Searches a field, and writes what it finds to the record. */
export function fieldExtractor(key: Key, pattern: Pattern, targets: Targets | null, mode: Mode, isComputed: boolean) {
  const needsAllMatches = targets?.kind === "templates" || (targets?.kind === "list" && pattern.groupCount === 0);
  // Deriving the groups' places would cost a pattern that changes with each record more than it saves.
  if (!needsAllMatches && !isComputed) {
    return groupWriter(key, pattern, [...namedCaptures(pattern, false), ...listedCaptures(pattern, targets)], mode);
  }
  const extract = extractorOf(pattern, targets, mode, isComputed);
  return (record: LogRecord): void => {
    const text = record.text(key);
    if (text !== null) extract(text, record);
  };
}

export function extractorOf(pattern: Pattern, targets: Targets | null, mode: Mode, isComputed: boolean): Extractor {
  const captures = [...namedCaptures(pattern, isComputed), ...listedCaptures(pattern, targets)];
  const writeCaptures = (match: Match | null | undefined, sink: Sink) => {
    if (!match) return false;
    for (const { key, groups } of captures) sink.write(key, lastCapture(match, groups) ?? null, mode);
    return true;
  };

  if (targets?.kind === "templates") {
    const templates = targets.entries.map(
      ([name, value]) => [pattern.template(name), pattern.template(value)] as const,
    );
    return (text, sink) => {
      const matches = pattern.matches(text);
      if (!writeCaptures(matches[0], sink)) return false;
      for (const match of matches) {
        for (const [name, value] of templates) {
          const key = keyOf(expand(name, match));
          if (key.followsNameRule) sink.extract(key, expand(value, match), mode);
        }
      }
      return true;
    };
  }
  if (targets?.kind === "list" && pattern.groupCount === 0) {
    return (text, sink) => {
      const matches = pattern.matches(text, targets.keys.length);
      for (const [position, match] of matches.entries()) sink.write(targets.keys[position]!, match[0], mode);
      return matches.length > 0;
    };
  }
  return (text, sink) => writeCaptures(pattern.search(text), sink);
}

export function groupNames({ names }: Pattern): string[] {
  return [...names.keys()];
}

/** Undefined where the names come from the data. */
function targetKeys(targets: Targets | null): readonly Key[] | undefined {
  if (targets === null) return [];
  return targets.kind === "match" ? [targets.key] : targets.kind === "list" ? targets.keys : undefined;
}

/** The group names of a pattern that was computed may come from the data. */
export function namedCaptures({ names }: Pattern, isComputed: boolean): Capture[] {
  return Array.from(names, ([name, groups]) => ({ key: isComputed ? keyFromData(keyOf(name)) : keyOf(name), groups }));
}

function listedCaptures({ groupCount, names }: Pattern, targets: Targets | null): Capture[] {
  if (targets?.kind === "match") return [{ key: targets.key, groups: [0] }];
  if (targets?.kind !== "list") return [];
  const skipped = new Set(targets.skipsNamedGroups ? [...names.values()].flat() : []);
  const groups = Array.from({ length: groupCount }, (_, index) => index + 1).filter((group) => !skipped.has(group));
  return targets.keys.slice(0, groups.length).map((key, position) => ({ key, groups: [groups[position]!] }));
}

/** The fields for `pack_json`. The mode settles equal names, as it would in a record. */
class Package implements Sink {
  readonly members = new Map<string, string>();

  write({ name }: Key, text: string | null, mode: Mode): void {
    const existing = this.members.get(name);
    if (text !== null && (existing === undefined || replaces(mode, existing))) this.members.set(name, text);
  }

  extract(key: Key, text: string, mode: Mode): void {
    this.write(key, text, mode);
  }
}
