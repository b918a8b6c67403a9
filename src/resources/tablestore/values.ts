import type { Charset } from "../../values/charset.js";
import { intFromBigInt } from "../../values/numbers.js";
import { Float, type Value } from "../../values/value.js";
import { KEY_TYPES, type SdkRow, type SdkValue, type TablestoreSdk } from "./sdk.js";

// The service refuses a whole request for one key that it cannot take, so no record may give it one.
const KEY_BYTES = 1024;
/** In one spelling only, since a request must not name a row twice. */
const INTEGER = /^(0|-?[1-9]\d{0,18})$/;

/** Undefined where no column of this type can hold the text. */
export function keyValue(text: string, type: number, charset: Charset, sdk: TablestoreSdk): SdkValue | undefined {
  if (type === KEY_TYPES.integer) {
    const fits = INTEGER.test(text) && BigInt.asIntN(64, BigInt(text)) === BigInt(text);
    return fits ? sdk.Long.fromString(text) : undefined;
  }
  if (type === KEY_TYPES.string) return text.isWellFormed() && Buffer.byteLength(text) <= KEY_BYTES ? text : undefined;
  try {
    const bytes = charset.encode(text, "surrogateescape");
    return bytes.length <= KEY_BYTES ? bytes : undefined;
  } catch {
    return undefined;
  }
}

export function cellsOf({ primaryKey, attributes }: SdkRow, charset: Charset): Map<string, Value> {
  const cells = new Map(primaryKey?.map(({ name, value }) => [name, toValue(value, charset)]));
  for (const { columnName, columnValue } of attributes ?? []) cells.set(columnName, toValue(columnValue, charset));
  return cells;
}

function toValue(value: SdkValue, charset: Charset): Value {
  if (typeof value === "number") return new Float(value);
  if (typeof value !== "object") return value;
  if (Buffer.isBuffer(value)) return charset.decode(value, "surrogateescape");
  return intFromBigInt(BigInt(value.toString(10)));
}
