// Writes at a whole path, and makes the objects on the way.
import { kernel } from "../kernel/kernel.js";
import { Id, Kind, Register, Row } from "../kernel/layout.js";
import { Span } from "../values/span.js";
import type { Value } from "../values/value.js";
import { Container } from "./container.js";
import { NO_ROW } from "./field-list.js";
import { keyOf } from "./key.js";
import { type Mode, MODES, replaces } from "./mode.js";
import { checkFieldCount, isReservedName, partOf, setPart, takeOut } from "./nested-fields.js";
import { type Path, type Place, Places } from "./path-places.js";
import { dropMatches } from "./prune.js";
import type { LogRecord } from "./record.js";
import { textOf } from "./row-values.js";
import { looseRow, moveValue, ORIGIN, writeValue } from "./row-writes.js";
import { Shape, type Workspace } from "./workspace.js";

/** As `LogRecord.write`, but what is missing of the path is made. */
export function setPath(record: LogRecord, path: Path, value: Value, mode: Mode): void {
  const { key } = path;
  if (value === null || record.refuses(key) || record.isProtocolData(key)) return record.write(key, value, mode);
  const row = rowOf(record.workspace, value);
  const isSkipped = mode.skipsEmpty && kernel.words[row + Row.Start] === kernel.words[row + Row.End];
  if (isSkipped || !writePath(record, path, row, mode, 0))
    record.onSkippedWrite?.({ key, text: textOf(record.workspace, row), mode });
}

/**
 * Gives the path the value of the row `from`, unless the mode refuses. Whether it did.
 * Where that makes a new field, it goes into the `part` of an OTLP record.
 */
function writePath(record: LogRecord, path: Path, from: number, mode: Mode, part: Kind): boolean {
  const places = new Places(record.fields, path);
  const [first, ...others] = places.ends;
  if (first) {
    const textAt = ({ row }: Place) => textOf(record.workspace, row);
    if (mode.replaces !== "any" && !replaces(mode, textAt(first))) return false;
    const written = [first, ...others.filter((other) => textAt(other) === textAt(first))];
    for (const { row } of written) assign(row, from);
    if (written.length > 1) record.disown();
    places.save(written.map(({ container }) => container));
  } else {
    places.save([create(record, path, places, from, part)]);
  }
  return (record.isChanged = true);
}

/** Moves the value that `from` reads, with its type, over whatever `to` holds. Nothing is left at `from`. */
export function movePath(record: LogRecord, from: Path, to: Path): void {
  if (from.key.equals(to.key) || record.refuses(from.key) || record.refuses(to.key)) return;
  const place = record.isProtocolData(from.key) ? undefined : new Places(record.fields, from).ends[0];
  const row = place ? takeOut(place.container, place.row) : record.find(from.key);
  if (row === NO_ROW) return;
  const part = place ? partOf(record, place.fieldRow) : 0;
  if (place) dropMatches(Container.of(record.fields), from.start);
  else record.remove(from.key);
  record.isChanged = true;
  if (record.isProtocolData(to.key)) record.place(to.key, row);
  else writePath(record, to, row, MODES.overwrite, part);
}

/** Makes what is missing of the path, from the deepest place that can take it. Gives the container that is to be saved. */
function create(record: LogRecord, path: Path, { top, onTheWay }: Places, from: number, part: Kind): Container {
  const keyAfter = keyPositions(path);
  let deepest: Place | undefined;
  for (const place of onTheWay) {
    const next = keyAfter.get(place.length);
    if (next !== undefined && place.length > (deepest?.length ?? -1) && canTake(place, path.keys[next]!))
      deepest = place;
  }
  const container = deepest ? (deepest.inside ??= deepest.container.makeObject(deepest.row)) : top;
  const missing = path.keys.slice(deepest ? keyAfter.get(deepest.length) : 0);
  const head = keyOf(missing[0]!);
  const { children } = container;
  // What stands in the way stays, and the rest of the path becomes one key beside it.
  const isBlocked =
    (!children.isList && children.find(head.id) !== NO_ROW) || (!deepest && isReservedName(record, head));
  const [name, ...below] = isBlocked ? [missing.join(".")] : missing;
  const row = children.append(children.isList ? Id.Item : keyOf(name!).id);
  fill(container, row, below, from);
  if (!deepest) {
    setPart(row, part | Kind.Renamed);
    checkFieldCount(record);
  }
  return container;
}

/** For each length at which the path's spelling is between two keys, the index of the second. */
function keyPositions({ keys }: Path): Map<number, number> {
  let length = -1;
  return new Map(keys.map((key, index) => [(length += key.length + 1), index + 1]));
}

/** An object takes any key, a list only the index after its last, and a null gives way to an object. */
function canTake({ container, inside, row }: Place, key: string): boolean {
  if (!inside) return container.shapeOf(row) === Shape.Null;
  return !inside.children.isList || key === String(inside.children.size);
}

/** Gives the row the value, inside an object for each of the keys. */
function fill(container: Container, row: number, keys: readonly string[], from: number): void {
  const objects: Container[] = [];
  for (const key of keys) {
    objects.push((container = container.makeObject(row)));
    row = container.children.append(keyOf(key).id);
  }
  assign(row, from);
  for (const object of objects.reverse()) object.save();
}

function rowOf(workspace: Workspace, value: NonNullable<Value>): number {
  if (value instanceof Span) return looseRow(workspace, value.kind, value.start, value.end);
  const start = writeValue(workspace, value);
  const kind = kernel.words[Register.Kind]!;
  return looseRow(workspace, kind, start, kind === Kind.Held ? start + 1 : kernel.words[Register.ArenaTop]!);
}

/** A row stays in its part of an OTLP record, whatever the value's was. */
function assign(row: number, from: number): void {
  const origin = kernel.words[row + Row.Kind]! & ORIGIN;
  moveValue(row, from);
  kernel.words[row + Row.Kind] = (kernel.words[row + Row.Kind]! & ~ORIGIN) | origin;
}
