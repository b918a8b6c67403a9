import { decodeUtf8, encodeUtf8 } from "#dist/values/utf8.js";

// The builders and readers of this folder take and give plain records. Beyond JSON, a value may be a bigint, a Buffer
// or a `Double`, and text may hold a byte that is not UTF-8 as the lone surrogate U+DC00 + byte.
export { decodeUtf8 as toText, encodeUtf8 as toBytes };

/** A float that a bare number would take for an integer, such as 1.0. */
export class Double {
  constructor(value) {
    this.value = value;
  }
}

export function fromDouble(value) {
  return Number.isInteger(value) ? new Double(value) : value;
}

/** From anything that prints as an integer. */
export function fromInteger(digits) {
  return Number.isSafeInteger(Number(digits)) ? Number(digits) : BigInt(digits);
}

export function kindOf(value) {
  if (value === null) return "null";
  if (typeof value === "string") return "text";
  if (typeof value === "boolean") return "bool";
  if (typeof value === "bigint" || Number.isInteger(value)) return "int";
  if (typeof value === "number" || value instanceof Double) return "double";
  if (value instanceof Uint8Array) return "bytes";
  if (value instanceof Date) return "time";
  return Array.isArray(value) ? "list" : "map";
}

export function numberOf(double) {
  return double instanceof Double ? double.value : double;
}

/** A map whose names may repeat, and stand in any order. */
export class Members {
  constructor(entries) {
    this.entries = entries;
  }
}

export function entriesOf(map) {
  return map instanceof Members ? map.entries : Object.entries(map);
}
