// Dotted names as paths into nested objects. Keys may hold dots themselves, as Kubernetes labels do, so a name can
// mean several values.
import { kernel } from "../kernel/kernel.js";
import { Row } from "../kernel/layout.js";
import { type FieldList, keyOfRow, NO_ROW } from "./field-list.js";
import type { Key } from "./key.js";
import { isObject, membersOf, textOf } from "./row-values.js";
import { editMembers } from "./row-writes.js";

/** The way to a value: at each level, the offset of a row from the first of its list. It holds for copies too. */
export type Trail = readonly number[];

/** Up to this many, trying a name at each of its dots costs less than knowing which objects there are. */
const FEW_DOTS = 4;

/** The row that the name reads: that of the exact key, else the first that it leads to as a path. */
export function findRow(fields: FieldList, key: Key): number {
  const exact = fields.find(key.id);
  if (exact !== NO_ROW || !key.isDotted) return exact;
  for (let dot = nextCut(fields, key, 0); dot !== -1; dot = nextCut(fields, key, dot + 1)) {
    const { head, rest } = key.cutAt(dot);
    const last = fields.find(head.id);
    for (let parent = last; parent !== NO_ROW; parent = parent === last ? fields.otherPart(last) : NO_ROW) {
      const members = membersOf(fields.workspace, parent);
      const row = members ? findRow(members, rest) : NO_ROW;
      if (row !== NO_ROW) return row;
    }
  }
  return NO_ROW;
}

/** All that the name means, from what it reads on. */
export function findTrails(fields: FieldList, key: Key, leading: Trail = [], trails: Trail[] = []): Trail[] {
  for (const row of countingRows(fields, key)) trails.push([...leading, row - fields.first]);
  for (let dot = nextCut(fields, key, 0); dot !== -1; dot = nextCut(fields, key, dot + 1)) {
    const { head, rest } = key.cutAt(dot);
    for (const parent of countingRows(fields, head)) {
      const members = membersOf(fields.workspace, parent);
      if (members) findTrails(members, rest, [...leading, parent - fields.first], trails);
    }
  }
  return trails;
}

/** Of the values that a name means, those that a write changes: the one that it reads, and any with the same text. */
export function withTwins(fields: FieldList, trails: readonly Trail[]): readonly Trail[] {
  if (trails.length < 2) return trails;
  const [read, ...others] = trails.map((trail) => textOf(fields.workspace, rowAt(fields, trail)));
  return trails.filter((_, index) => index === 0 || others[index - 1] === read);
}

export function rowAt(fields: FieldList, trail: Trail): number {
  for (let level = 0; level < trail.length - 1; level++)
    fields = membersOf(fields.workspace, fields.first + trail[level]!)!;
  return fields.first + trail.at(-1)!;
}

/** The row at the end of the trail, for `owner` to change. Each key on the way loses its repeats. */
export function editRowAt(fields: FieldList, trail: Trail, owner: object): number {
  for (let level = 0; ; level++) {
    const row = fields.first + trail[level]!;
    fields.removeRepeats(fields.find(kernel.words[row + Row.Name]!));
    if (level < trail.length - 1) {
      fields = editMembers(fields.workspace, row, owner);
    } else {
      fields.objectNames?.lengths.add(keyOfRow(row).name.length);
      return row;
    }
  }
}

/** Removes all that the name means, and the repeats of each key above it. Whether there was any. */
export function removePath(fields: FieldList, key: Key, owner: object): boolean {
  let hasRemoved = fields.remove(key.id);
  for (let dot = 0; (dot = nextCut(fields, key, dot)) !== -1; dot++) {
    const { head, rest } = key.cutAt(dot);
    const last = fields.find(head.id);
    if (last === NO_ROW) continue;
    if (fields.removeRepeats(last)) hasRemoved = true;
    for (let parent = last; parent !== NO_ROW; parent = fields.earlier(parent)) {
      if (!hasToRemove(membersOf(fields.workspace, parent), rest)) continue;
      removePath(editMembers(fields.workspace, parent, owner), rest, owner);
      hasRemoved = true;
    }
  }
  return hasRemoved;
}

/** Keeps the fields that `keeps` accepts, and of the others what `paths` lead to. Whether anything may have gone. */
export function retainPaths(
  fields: FieldList,
  keeps: (id: number) => boolean,
  paths: readonly Key[],
  owner: object,
): boolean {
  const trails = paths.flatMap((key) =>
    findTrails(fields, key)
      .filter((trail) => trail.length > 1)
      .slice(0, 1),
  );
  const byField = groupTrails(trails, 0);
  const hasRemoved = fields.retain((id, row) => {
    if (keeps(id)) return true;
    const through = byField.get(row - fields.first);
    if (through) prune(fields, row, through, owner);
    return through !== undefined;
  });
  return hasRemoved || trails.length > 0;
}

/** Leaves of `row`, an object, only the ends of `trails`, which all lead through it at `level`. */
function prune(fields: FieldList, row: number, trails: readonly Trail[], owner: object, level = 0): void {
  if (trails.some((trail) => trail.length === level + 1)) return;
  const members = editMembers(fields.workspace, row, owner);
  const byMember = groupTrails(trails, level + 1);
  members.retain((_, member) => {
    const through = byMember.get(member - members.first);
    if (through) prune(members, member, through, owner, level + 1);
    return through !== undefined;
  });
}

/** The trails by their step at `level`. */
function groupTrails(trails: readonly Trail[], level: number): Map<number, Trail[]> {
  const groups = new Map<number, Trail[]>();
  for (const trail of trails) if (!groups.get(trail[level]!)?.push(trail)) groups.set(trail[level]!, [trail]);
  return groups;
}

/** An object that `removePath` would not change keeps its bytes. */
function hasToRemove(fields: FieldList | undefined, key: Key): boolean {
  if (!fields || fields.find(key.id) !== NO_ROW) return fields !== undefined;
  for (let dot = 0; (dot = nextCut(fields, key, dot)) !== -1; dot++) {
    const { head, rest } = key.cutAt(dot);
    const row = fields.find(head.id);
    if (row !== NO_ROW && (fields.earlier(row) !== NO_ROW || hasToRemove(membersOf(fields.workspace, row), rest)))
      return true;
  }
  return false;
}

/** The last row of the name and, where OTLP's body and attributes both have it, the last of the other part. */
function countingRows(fields: FieldList, key: Key): number[] {
  const last = fields.find(key.id);
  return last === NO_ROW ? [] : [last, fields.otherPart(last)].filter((row) => row !== NO_ROW);
}

/** The number of the first dot, from number `from` on, before which the name may be that of an object; or -1. */
function nextCut(fields: FieldList, key: Key, from: number): number {
  if (!key.isDotted) return -1;
  const { dots } = key;
  if (dots.length > FEW_DOTS) {
    const lengths = objectNameLengths(fields);
    while (from < dots.length && !lengths.has(dots[from]!)) from++;
  }
  return from < dots.length ? from : -1;
}

/** Spares a name with many dots the making of all its prefixes, which would take quadratic time. */
function objectNameLengths(fields: FieldList): ReadonlySet<number> {
  const known = (fields.objectNames ??= { lengths: new Set(), covered: 0 });
  for (; fields.first + known.covered < fields.end; known.covered += Row.Size) {
    const row = fields.first + known.covered;
    if (kernel.words[row + Row.Name] && isObject(fields.workspace, row)) known.lengths.add(keyOfRow(row).name.length);
  }
  return known.lengths;
}
