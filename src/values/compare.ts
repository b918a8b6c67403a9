import { keyIn } from "./dict.js";
import { RuleError } from "../runtime/errors.js";
import { type Dict, Float, isDict, Opaque, Tuple, typeName, type Value } from "./value.js";

/** Python's `==`. */
export function equals(left: Value, right: Value): boolean {
  if (typeof left === "string" || typeof right === "string" || left === null || right === null) return left === right;
  if (Array.isArray(left)) {
    return isSameSequenceType(left, right) && left.length === right.length && firstDifference(left, right) === -1;
  }
  if (isDict(left)) return isDict(right) && dictsEqual(left, right);
  return order(left, right) === 0 || (left instanceof Opaque && left === right);
}

/** Python's ordering: negative, zero or positive, and NaN where a side is NaN. */
export function compare(left: Value, right: Value): number {
  const result = order(left, right);
  if (result === undefined) throw new RuleError(`cannot compare ${typeName(left)} with ${typeName(right)}`);
  return result;
}

/** By code point, where JavaScript's `<` goes by UTF-16 unit. */
export function compareText(left: string, right: string): number {
  const shared = Math.min(left.length, right.length);
  for (let index = 0; index < shared; index++) {
    if (left.charCodeAt(index) !== right.charCodeAt(index)) return left.codePointAt(index)! - right.codePointAt(index)!;
  }
  return left.length - right.length;
}

function order(left: Value, right: Value): number | undefined {
  const leftNumber = numberOf(left);
  if (leftNumber !== undefined) {
    const rightNumber = numberOf(right);
    if (rightNumber === undefined) return undefined;
    return leftNumber < rightNumber ? -1 : leftNumber > rightNumber ? 1 : leftNumber >= rightNumber ? 0 : NaN;
  }
  if (typeof left === "string" && typeof right === "string") return compareText(left, right);
  if (left instanceof Uint8Array && right instanceof Uint8Array) return Buffer.compare(left, right);
  if (Array.isArray(left) && isSameSequenceType(left, right)) {
    const index = firstDifference(left, right);
    return index === -1 ? left.length - right.length : compare(left[index]!, right[index]!);
  }
  return left instanceof Opaque ? left.compare?.(right) : undefined;
}

function numberOf(value: Value): number | bigint | undefined {
  if (typeof value === "number" || typeof value === "bigint") return value;
  if (typeof value === "boolean") return Number(value);
  return value instanceof Float ? value.value : undefined;
}

function isSameSequenceType(left: Value[], right: Value): right is Value[] {
  return Array.isArray(right) && left instanceof Tuple === right instanceof Tuple;
}

function firstDifference(left: Value[], right: Value[]): number {
  return left.findIndex((item, index) => index < right.length && !equals(item, right[index]!));
}

function dictsEqual(left: Dict, right: Dict): boolean {
  if (left.size !== right.size) return false;
  for (const [key, value] of left) {
    const other = right.get(keyIn(right, key));
    if (other === undefined || !equals(value, other)) return false;
  }
  return true;
}
