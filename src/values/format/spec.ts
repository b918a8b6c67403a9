import { cached } from "../../runtime/cache.js";
import { excerpt, RuleError } from "../../runtime/errors.js";
import { checkValueSize } from "../../runtime/limits.js";
import { pad } from "../strings/pad.js";

/** What follows the colon of a replacement field. A part that is left out is empty. */
export interface Spec {
  readonly source: string;
  readonly fill: string;
  readonly align: string;
  readonly sign: string;
  /** `z`: a negative float that rounds to zero loses its sign. */
  readonly hasPlainZero: boolean;
  /** `#` */
  readonly isAlternate: boolean;
  /** A `0` before the width, and no fill character. */
  readonly isZeroPadded: boolean;
  readonly width: number;
  readonly grouping: string;
  readonly precision: number | undefined;
  readonly type: string;
}

const SPEC = /^(?:(.)?([<>=^]))?([-+ ])?(z)?(#)?(\d+)?([,_])?(?:\.(\d+))?(\D)?$/su;

export const parseSpec = cached((source): Spec => {
  const parts = SPEC.exec(source);
  if (!parts) throw new RuleError(`${excerpt(source)} is not a valid format`);
  const [, fill, align = "", sign = "", z, hash, width = "", grouping = "", precision, type = ""] = parts;
  const isZeroPadded = fill === undefined && width.startsWith("0");
  return {
    source,
    fill: fill ?? (isZeroPadded ? "0" : " "),
    align,
    sign,
    hasPlainZero: z !== undefined,
    isAlternate: hash !== undefined,
    isZeroPadded,
    width: Number(width),
    grouping,
    precision: precision === undefined ? undefined : Number(precision),
    type,
  };
});

export function misfit(source: string, typeName: string): RuleError {
  return new RuleError(
    `the format ${excerpt(source)} does not fit ${typeName}`,
    typeName === "str" ? "v() gives text: ct_int and ct_float make a number of it" : undefined,
  );
}

export function aligned(text: string, { width, fill }: Spec, align: string): string {
  return pad(text, width, fill, (missing) => (align === "<" ? 0 : align === "^" ? missing >> 1 : missing));
}

/** A number as text, before its sign, separators and padding. */
export interface Numeral {
  readonly isNegative: boolean;
  readonly prefix?: string;
  /** The digits that are grouped. */
  readonly whole: string;
  readonly tail?: string;
}

export function layOut({ isNegative, prefix = "", whole, tail = "" }: Numeral, spec: Spec): string {
  checkValueSize(spec.width);
  const lead = (isNegative ? "-" : spec.sign === "-" ? "" : spec.sign) + prefix;
  const align = spec.align || (spec.isZeroPadded ? "=" : ">");
  const zeroedWidth = align === "=" && spec.fill === "0" ? spec.width - lead.length - tail.length : 0;
  const body = (spec.grouping && whole ? grouped(whole, zeroedWidth, spec) : whole) + tail;
  if (align !== "=") return aligned(lead + body, spec, align);
  return lead + pad(body, spec.width - lead.length, spec.fill, (missing) => missing);
}

/** Zeros that pad a number get separators too. */
function grouped(whole: string, width: number, { grouping, type }: Spec): string {
  const size = /[boxX]/.test(type) ? 4 : 3;
  const digits = whole.padStart(width - Math.floor((width - 1) / (size + 1)), "0");
  let result = digits.slice(0, digits.length % size || size);
  for (let start = result.length; start < digits.length; start += size) {
    result += grouping + digits.slice(start, start + size);
  }
  return result;
}
