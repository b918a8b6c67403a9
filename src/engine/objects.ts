import { Field, type Source } from "../record/field.js";
import { CONTENT, type Key, keyOf } from "../record/key.js";
import { LogRecord } from "../record/record.js";
import { keyValue } from "../values/dict.js";
import { limitError, currentLimits } from "../runtime/limits.js";
import { intFromBigInt, intFromFloat } from "../values/numbers.js";
import { toText, toTextOrNull } from "../values/text.js";
import { Float, isDict, Opaque, type Value } from "../values/value.js";

/** JavaScript objects as a source of records. What no rule writes comes back as the very same value. */
export class ObjectSource implements Source {
  private readonly values: unknown[] = [];

  read(payload: unknown, position: number): LogRecord {
    return LogRecord.received(isObject(payload) ? this.fieldsOf(payload) : [this.field(CONTENT, payload, 0)], position);
  }

  write(fields: readonly Field[]): Record<string, unknown> {
    return Object.fromEntries(fields.map((field) => [field.key.name, this.writeValue(field)]));
  }

  value(field: Field): Value {
    return toValue(this.values[field.valueStart], 0);
  }

  text(field: Field): string | null {
    return toTextOrNull(this.value(field));
  }

  members(field: Field): Field[] | undefined {
    const value = this.values[field.valueStart];
    return isObject(value) ? this.fieldsOf(value) : undefined;
  }

  private fieldsOf(object: object): Field[] {
    const entries = Object.entries(object).filter(([, value]) => value !== undefined);
    return entries.map(([name, value], place) => this.field(keyOf(name), value, place));
  }

  private field(key: Key, value: unknown, place: number): Field {
    const index = this.values.push(value) - 1;
    return Field.received(key, this, place, index, index + 1);
  }

  private writeValue({ written, members, valueStart }: Field): unknown {
    if (written !== undefined) return fromValue(written);
    return members ? this.write(members) : this.values[valueStart];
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
  if (Array.isArray(value)) return Array.from(value, (item) => toValue(item, depth + 1));
  return new Map(Object.entries(value).map(([name, member]) => [name, toValue(member, depth + 1)]));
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
