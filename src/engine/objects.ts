import { clearTape, tapeStart } from "../kernel/arena.js";
import { kernel } from "../kernel/kernel.js";
import { Id, Kind, Row } from "../kernel/layout.js";
import type { Arrival } from "../record/envelope.js";
import { FieldList, keyOfRow } from "../record/field-list.js";
import { CONTENT, keyOf } from "../record/key.js";
import { LogRecord, type RecordError } from "../record/record.js";
import { editedChildren, formOf, valueOf } from "../record/row-values.js";
import { Shape, type Source, type Workspace } from "../record/workspace.js";
import { currentLimits, limitError } from "../runtime/limits.js";
import { keyValue } from "../values/dict.js";
import { intFromBigInt, intFromFloat } from "../values/numbers.js";
import { toText, toTextOrNull } from "../values/text.js";
import { Float, isDict, Opaque, type Value } from "../values/value.js";
import { type Batch, positionAfter } from "./batch.js";

export interface Result {
  record: Record<string, unknown>;
  /** The route that the rules chose; absent for the default one. */
  output?: string;
  /** The `project` of `e_output`, and its `logstore` where that is not the route. */
  project?: string;
  logstore?: string;
  /** Present where the rules failed; `record` is then as it came. */
  error?: RecordError;
}

class GivenRecord implements Arrival {
  readonly start = 0;
  readonly end = 0;

  constructor(
    readonly position: number,
    private readonly payload: unknown,
  ) {}

  unorderedContent(): Value {
    return toValue(this.payload, 0);
  }
}

/** JavaScript objects as a batch of records. What no rule writes comes back as the very same value. */
export class ObjectBatch implements Batch, Source {
  readonly results: Result[] = [];
  readonly isFull = false;

  constructor(
    private readonly workspace: Workspace,
    private readonly payloads: readonly unknown[],
  ) {
    workspace.source = this;
  }

  get emitted(): number {
    return this.results.length;
  }

  read(previous: Arrival | undefined): LogRecord | undefined {
    const position = positionAfter(previous);
    if (position >= this.payloads.length) return undefined;
    const payload = this.payloads[position];
    clearTape();
    if (isObject(payload)) this.pushMembers(payload);
    else this.push(CONTENT.id, payload);
    const fields = FieldList.ofTape(this.workspace, tapeStart(), Kind.Text, true);
    return new LogRecord(fields, new GivenRecord(position, payload), undefined);
  }

  emit({ fields, output, destination, error }: LogRecord): void {
    this.results.push({
      record: this.toObject(fields),
      ...(output !== undefined && { output }),
      ...destination,
      ...(error && { error }),
    });
  }

  rollBack(emitted: number): void {
    if (emitted < this.results.length) this.results.length = emitted;
  }

  value(row: number): Value {
    return toValue(this.given(row), 0);
  }

  shapeOf(row: number): Shape {
    const value = this.given(row);
    if (typeof value === "string") return Shape.Text;
    if (value === null || value === undefined) return Shape.Null;
    return isObject(value) ? Shape.Object : Array.isArray(value) ? Shape.List : Shape.Other;
  }

  open(row: number): undefined {
    const value = this.given(row) as object;
    if (Array.isArray(value)) for (const item of value) this.push(Id.Item, item);
    else this.pushMembers(value);
  }

  private given(row: number): unknown {
    return this.workspace.heldAt(kernel.words[row + Row.Start]!);
  }

  private pushMembers(object: object): void {
    for (const [name, value] of Object.entries(object)) if (value !== undefined) this.push(keyOf(name).id, value);
  }

  private push(id: number, value: unknown): void {
    const place = this.workspace.hold(value);
    kernel.call.pushRow(id, Kind.Encoded, place, place + 1, 0, 0);
  }

  private toObject(fields: FieldList): Record<string, unknown> {
    return Object.fromEntries(fields.rows().map((row) => [keyOfRow(row).name, this.toMember(row)]));
  }

  private toMember(row: number): unknown {
    if (formOf(row) === Kind.Encoded) return this.given(row);
    if (formOf(row) !== Kind.Edited) return fromValue(valueOf(this.workspace, row));
    const children = editedChildren(this.workspace, row);
    return children.isList ? children.rows().map((item) => this.toMember(item)) : this.toObject(children);
  }
}

function isObject(value: unknown): value is object {
  if (typeof value !== "object" || value === null) return false;
  return !(Array.isArray(value) || value instanceof Uint8Array || value instanceof Date);
}

function toValue(value: unknown, depth: number): Value {
  if (typeof value === "string" || typeof value === "boolean" || value instanceof Uint8Array) return value;
  if (typeof value === "bigint") return intFromBigInt(value);
  // From 1e21 on JSON.stringify writes an exponent, which is how such a number would have arrived.
  if (typeof value === "number")
    return Number.isInteger(value) && Math.abs(value) < 1e21 ? intFromFloat(value) : new Float(value);
  if (value instanceof Date) return value.toJSON();
  if (typeof value !== "object" || value === null) return null;
  if (depth >= currentLimits().nesting) throw limitError("nesting", "the field");
  // Loops take one call for each level, where callbacks would overflow the stack before the limit.
  if (Array.isArray(value)) {
    const items: Value[] = [];
    for (const item of value) items.push(toValue(item, depth + 1));
    return items;
  }
  const members = new Map<string, Value>();
  for (const [name, member] of Object.entries(value)) members.set(name, toValue(member, depth + 1));
  return members;
}

function fromValue(value: Value): unknown {
  if (value instanceof Float) return value.value;
  if (value instanceof Uint8Array || value instanceof Opaque) return toText(value);
  if (Array.isArray(value)) return value.map(fromValue);
  if (!isDict(value)) return value;
  return Object.fromEntries(
    [...value].map(([key, member]) => [toTextOrNull(keyValue(key)) ?? "null", fromValue(member)]),
  );
}
