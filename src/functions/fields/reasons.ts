import { PATTERN_SYNTAX } from "../../language/checks/field-names.js";
import { SENSITIVE_NAME } from "../../language/checks/masking.js";
import {
  type Explain,
  explainValue,
  miss,
  missingField,
  nearMiss,
  type Reason,
  surprise,
} from "../../language/reasons.js";
import { type Key, keyOf } from "../../record/key.js";
import type { LogRecord } from "../../record/record.js";
import { excerpt } from "../../runtime/errors.js";
import { type Selector, selectorOf, selects } from "./selector.js";

export function explainPresence(key: Key): Explain {
  const explain = explainValue(key);
  return (record) => {
    const text = record.text(key);
    if (text || !record.has(key)) return explain(record);
    return [
      (text === null ? surprise : nearMiss)(
        `the field ${excerpt(key.name)} is ${text === null ? "null" : "empty"}, and so exists`,
      ),
    ];
  };
}

/** Tells of each name that selects no field, or more than it seems to. */
export function explainSelection(keys: readonly Key[], isRegex: boolean): Explain {
  const selectors = keys.map((key) => selectorOf(key, isRegex));
  return (record) =>
    selectors.flatMap((selector) => {
      const { key } = selector;
      const selected = record.keys().filter((candidate) => selects(selector, candidate));
      if (record.has(key) || selected.length > 0) return aboutNeighbours(record, key, selected);
      return isRegex && PATTERN_SYNTAX.test(key.name)
        ? miss(
            `no match: ${excerpt(key.name)} is not the whole name of any field${aboutPatternOfNames(record, selector)}`,
          )
        : missingField(record, key);
    });
}

function aboutPatternOfNames(record: LogRecord, { key: { name }, pattern }: Selector): string {
  const [, parent] = /^(\w+)\\?\./.exec(name) ?? [];
  if (parent && holdsObject(record, parent))
    return "; a pattern sees top-level names only, and e_drop_paths and e_keep_paths reach inside";
  if (/\w\?+$/.test(name)) return "; in a regular expression any one character is a dot, not ?";
  const longer = record.keys().find((key) => pattern?.isFoundIn(key.name));
  return longer ? `; it is a part of ${excerpt(longer.name)}, and .* stands for the rest` : "";
}

/** A field that is removed after an extraction has failed may be all that the record had. */
export function explainRemoval(keys: readonly Key[], isRegex: boolean): Explain {
  const explain = explainSelection(keys, isRegex);
  const selectors = keys.map((key) => selectorOf(key, isRegex));
  return (record) => {
    const all = record.keys();
    const takesAll = all.length > 0 && all.every((key) => selectors.some((selector) => selects(selector, key)));
    const reasons = [...explain(record), ...keys.flatMap((key) => aboutNamesakes(record, key, keys))];
    return takesAll ? [...reasons, surprise("it leaves a record with no field at all")] : reasons;
  };
}

/** A secret that is removed at the top level may stand inside an object too. */
function aboutNamesakes(record: LogRecord, key: Key, removed: readonly Key[]): Reason[] {
  if (!key.isPlain || !SENSITIVE_NAME.test(key.name) || !record.has(key)) return [];
  const isRemoved = (name: string) => removed.some((other) => other.name === name || other.name.startsWith(`${name}.`));
  const holder = record
    .keys()
    .find(
      ({ name }) =>
        !isRemoved(name) && holdsObject(record, name) && record.text(keyOf(name))!.includes(`"${key.name}":`),
    );
  return holder ? [surprise(`${excerpt(holder.name)} has this key too; in e_drop_paths, ** reaches every depth`)] : [];
}

/** Where `a` has members, `a.*` seems to mean those alone. */
function aboutNeighbours(record: LogRecord, { name: pattern }: Key, selected: readonly Key[]): Reason[] {
  const [, parent] = /^(\w+)\.\*$/.exec(pattern) ?? [];
  if (parent === undefined) return [];
  const isMember = ({ name }: Key) => name.startsWith(`${parent}.`);
  if (!selected.some(isMember) && !holdsObject(record, parent)) return [];
  return selected
    .filter((key) => key.name !== parent && !isMember(key))
    .map(({ name }) => surprise(`${excerpt(pattern)} is a regular expression, and also takes ${excerpt(name)}`));
}

export function holdsObject(record: LogRecord, name: string): boolean {
  return record.text(keyOf(name))?.startsWith("{") ?? false;
}

export function explainRenames(renames: readonly (readonly [Key, Key])[], isRegex: boolean): Explain {
  // One pair may rename what an earlier one has written.
  const own = renames.filter(([from]) => !renames.some(([, to]) => to.equals(from)));
  const all = own.map(([from, to]) => ({
    to,
    selector: selectorOf(from, isRegex),
    explain: explainSelection([from], isRegex),
  }));
  return (record) =>
    all.flatMap(({ to, selector, explain }) => {
      const reasons = explain(record);
      if (reasons.length === 0) return aboutTarget(record, selector, to, renames);
      if (!record.has(to)) return reasons;
      return [...reasons, miss(`the record has ${excerpt(to.name)} already; the old name comes first, then the new`)];
    });
}

function aboutTarget(record: LogRecord, from: Selector, to: Key, renames: readonly (readonly [Key, Key])[]): Reason[] {
  if (to.isSpecial || to.name.includes("\\") || renames.some(([old]) => old.equals(to))) return [];
  const selected = record.keys().filter((key) => selects(from, key));
  if (selected.length > 1)
    return [surprise(`several fields get the name ${excerpt(to.name)}, and only the last is kept`)];
  const isBesideObject = to.isDotted && !record.has(to) && holdsObject(record, to.name.split(".")[0]!);
  if (isBesideObject)
    return [miss(`${excerpt(to.name)} becomes one key with a dot in it; e_move writes inside the object`)];
  return aboutReplaced(record, selected[0] ?? from.key, to);
}

/** For a value that is moved to where the record has another. */
export function aboutReplaced(record: LogRecord, from: Key, to: Key): Reason[] {
  const lost = record.text(to);
  const isRelated = from.name.startsWith(`${to.name}.`) || to.name.startsWith(`${from.name}.`);
  if (!lost || isRelated || lost === record.text(from)) return [];
  return [surprise(`the record has ${excerpt(to.name)} already, and that value is lost`)];
}
