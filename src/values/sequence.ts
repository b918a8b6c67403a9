import { codePointLength, offsetOf, sliceCodePoints } from "./code-points.js";
import { equals } from "./compare.js";
import { dictKey, keyIn } from "./dict.js";
import { RuleError } from "../runtime/errors.js";
import { checkValueSize } from "../runtime/limits.js";
import { checkedSize } from "./size.js";
import { asBuffer } from "./utf8.js";
import { type Dict, isDict, Tuple, tuple, typeName, type Value } from "./value.js";

export type Sequence = string | Uint8Array | Value[];

export function isSequence(value: Value): value is Sequence {
  return typeof value === "string" || Array.isArray(value) || value instanceof Uint8Array;
}

/** Python's `len`. */
export function lengthOf(container: Sequence | Dict): number {
  if (typeof container === "string") return codePointLength(container);
  return isDict(container) ? container.size : container.length;
}

/** Python's `in`. */
export function contains(container: Sequence | Dict, element: Value): boolean {
  if (typeof container === "string") {
    if (typeof element === "string") return offsetOf(container, element) !== -1;
  } else if (Array.isArray(container)) {
    return container.some((item) => equals(item, element));
  } else if (isDict(container)) {
    return container.has(keyIn(container, dictKey(element)));
  } else if (element instanceof Uint8Array || (typeof element === "number" && element >= 0 && element < 256)) {
    return asBuffer(container).includes(typeof element === "number" ? element : asBuffer(element));
  }
  throw new RuleError(`cannot look for ${typeName(element)} in ${typeName(container)}`);
}

/** The place that an index names; a negative one counts from the end. */
export function positionIn(length: number, index: number): number {
  if (index < -length || index >= length) throw new RuleError(`index ${index} is out of range for length ${length}`);
  return index < 0 ? index + length : index;
}

/** Python's `sequence[index]`. */
export function itemAt(sequence: Sequence, index: number): Value {
  const position = positionIn(lengthOf(sequence), index);
  return typeof sequence === "string" ? sliceCodePoints(sequence, position, position + 1) : sequence[position]!;
}

/** Python's `sequence[start:end:step]`. */
export function slice(sequence: Sequence, start: number | null, end: number | null, stride: number | null): Sequence {
  const step = stride ?? 1;
  if (step === 0) throw new RuleError("the step cannot be zero");
  const length = lengthOf(sequence);
  const [lowest, highest] = step > 0 ? [0, length] : [-1, length - 1];
  const first = clamp(start ?? (step > 0 ? -Infinity : Infinity), length, lowest, highest);
  const stop = clamp(end ?? (step > 0 ? Infinity : -Infinity), length, lowest, highest);
  if (typeof sequence === "string") {
    return step === 1 ? sliceCodePoints(sequence, first, stop) : pick([...sequence], first, stop, step).join("");
  }
  if (sequence instanceof Uint8Array) return Buffer.from(pick(sequence, first, stop, step));
  const items = pick(sequence, first, stop, step);
  return sequence instanceof Tuple ? tuple(items) : items;
}

/** Python's `+`, except that a list and a tuple join too; undefined where the two are of different kinds. */
export function concatenate(left: Sequence, right: Sequence): Sequence | undefined {
  checkValueSize(left.length + right.length);
  if (typeof left === "string" && typeof right === "string") return left + right;
  if (left instanceof Uint8Array && right instanceof Uint8Array) return Buffer.concat([left, right]);
  if (!Array.isArray(left) || !Array.isArray(right)) return undefined;
  return left instanceof Tuple && right instanceof Tuple ? tuple(left.concat(right)) : left.concat(right);
}

/** Python's `sequence * times`. */
export function repeat(sequence: Sequence, times: number): Sequence {
  const count = sequence.length === 0 ? 0 : Math.max(times, 0);
  checkValueSize((Array.isArray(sequence) ? checkedSize(sequence) - 1 : sequence.length) * count);
  if (typeof sequence === "string") return sequence.repeat(count);
  if (sequence instanceof Uint8Array) return Buffer.alloc(sequence.length * count, sequence);
  const items = sequence instanceof Tuple ? new Tuple() : ([] as Value[]);
  for (let round = 0; round < count; round++) for (const item of sequence) items.push(item);
  return items;
}

function clamp(index: number, length: number, lowest: number, highest: number): number {
  return Math.min(Math.max(index < 0 ? index + length : index, lowest), highest);
}

function pick<T>(items: ArrayLike<T>, first: number, stop: number, step: number): T[] {
  const picked: T[] = [];
  for (let index = first; step > 0 ? index < stop : index > stop; index += step) picked.push(items[index]!);
  return picked;
}
