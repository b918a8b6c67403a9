import type { Parameter } from "../../language/parameter.js";
import { bytes, checked, choiceOf, integer, text } from "../../language/types.js";
import type { Charset } from "../../values/charset.js";
import { RuleError } from "../../runtime/errors.js";
import { toText } from "../../values/text.js";
import { asBuffer, encodeUtf8 } from "../../values/utf8.js";
import { fromBase64, fromHex, toBase64, toHex } from "./binary.js";

export type Data = string | Uint8Array;

/** Left as it is, for a function whose other arguments say how to read it, or that prepares once for equal text. */
export const textOrBytes: Parameter<Data> = {
  type: bytes.type,
  convert: (value, context) => (value instanceof Uint8Array ? value : text.convert(value, context)),
};

export function toBuffer(data: Data, charset?: Charset): Buffer {
  if (typeof data !== "string") return asBuffer(data);
  return charset ? charset.encode(data, "surrogateescape") : encodeUtf8(data);
}

export type Decoder = (data: Data, charset?: Charset) => Buffer;

export const DECODERS = {
  base64: (data: Data) => fromBase64(toText(data)),
  hex: (data: Data) => fromHex(toText(data)),
};

export const ENCODERS = { base64: toBase64, hex: toHex };

export const inputFormat = choiceOf<Decoder>({ raw: toBuffer, ...DECODERS });
export const outputFormat = choiceOf<(bytes: Uint8Array) => Data>({ raw: (bytes) => bytes, ...ENCODERS });

export function integerBetween(lowest: number, highest: number): Parameter<number> {
  return checked(`int from ${lowest} to ${highest}`, (value, context) => {
    const number = integer.convert(value, context);
    if (number < lowest || number > highest) throw new RuleError(`expected ${lowest} to ${highest}, got ${number}`);
    return Number(number);
  });
}

/** For a parameter that the vendor's signature shows as `None`, and its table with a default. */
export function noneAsDefault<T>(parameter: Parameter<T>): Parameter<T> {
  return { ...parameter, convert: (value, context) => parameter.convert(value ?? parameter.default!, context) };
}
