import { toDouble } from "../arithmetic.js";
import { cached } from "../../runtime/cache.js";
import { sliceCodePoints } from "../code-points.js";
import { RuleError } from "../../runtime/errors.js";
import { checkValueSize } from "../../runtime/limits.js";
import { formatFloat } from "../numbers.js";
import { formatFixed, significantDigits } from "../rounding.js";
import { DateTime } from "../time/datetime.js";
import { compileStrftime } from "../time/strftime.js";
import type { Zone } from "../time/zone.js";
import { Float, type Int, isInt, typeName, type Value } from "../value.js";
import { pythonStr } from "./repr.js";
import { aligned, layOut, misfit, parseSpec, type Spec } from "./spec.js";

const BASES = new Map(Object.entries({ "": 10, d: 10, n: 10, b: 2, o: 8, x: 16, X: 16 }));
const FLOAT_TYPE = /^[eEfFgGn%]?$/;
const DEFAULT_PRECISION = 6;

const timeWriter = cached(compileStrftime);

/** Python's `format(value, spec)`. A datetime without a zone is in the `local` one. */
export function formatValue(value: Value, source: string, local: Zone): string {
  if (source === "") return pythonStr(value);
  if (typeof value === "string") return formatText(value, parseSpec(source));
  if (isInt(value)) return formatInteger(value, parseSpec(source));
  if (typeof value === "boolean") return formatInteger(Number(value), parseSpec(source));
  if (value instanceof Float) return formatDouble(value.value, parseSpec(source));
  if (value instanceof DateTime) return timeWriter(source)(value, local);
  throw misfit(source, typeName(value));
}

function formatText(text: string, spec: Spec): string {
  const isForNumbers = spec.sign || spec.hasPlainZero || spec.isAlternate || spec.grouping || spec.align === "=";
  if (isForNumbers || (spec.type !== "" && spec.type !== "s")) throw misfit(spec.source, "str");
  return aligned(sliceCodePoints(text, 0, spec.precision ?? Infinity), spec, spec.align || "<");
}

function formatInteger(value: Int, spec: Spec): string {
  const { type, grouping } = spec;
  const base = BASES.get(type);
  if (base === undefined && FLOAT_TYPE.test(type)) return formatDouble(toDouble(value), spec);
  if (spec.precision !== undefined || spec.hasPlainZero) throw misfit(spec.source, "int");
  if (type === "c") return formatCharacter(value, spec);
  if (base === undefined || (grouping && type === "n") || (grouping === "," && base !== 10)) {
    throw misfit(spec.source, "int");
  }
  const digits = (value < 0 ? -value : value).toString(base);
  const prefix = spec.isAlternate && base !== 10 ? `0${type}` : "";
  return layOut({ isNegative: value < 0, prefix, whole: type === "X" ? digits.toUpperCase() : digits }, spec);
}

function formatCharacter(code: Int, spec: Spec): string {
  if (spec.sign || spec.isAlternate || spec.grouping) throw misfit(spec.source, "int");
  if (code < 0 || code > 0x10ffff) throw new RuleError(`${code} is not a code point`);
  return aligned(String.fromCodePoint(Number(code)), spec, spec.align);
}

function formatDouble(value: number, spec: Spec): string {
  const { type } = spec;
  if (!FLOAT_TYPE.test(type) || (spec.grouping && type === "n")) throw misfit(spec.source, "float");
  checkValueSize(spec.precision ?? 0);
  const size = Math.abs(value) * (type === "%" ? 100 : 1);
  const lower = Number.isFinite(size) ? finiteText(size, spec) : formatFloat(size);
  const text = /[EFG]/.test(type) ? lower.toUpperCase() : lower;
  const whole = /^\d*/.exec(text)![0];
  const isNegative = (value < 0 || Object.is(value, -0)) && !(spec.hasPlainZero && Number(text) === 0);
  return layOut({ isNegative, whole, tail: text.slice(whole.length) + (type === "%" ? "%" : "") }, spec);
}

function finiteText(size: number, spec: Spec): string {
  const text = digitsText(size, spec);
  return spec.isAlternate && !text.includes(".") ? text.replace(/e|$/, ".$&") : text;
}

function digitsText(size: number, { type, precision, isAlternate }: Spec): string {
  if (type === "" && precision === undefined) return formatFloat(size);
  const places = precision ?? DEFAULT_PRECISION;
  if (/[fF%]/.test(type)) return formatFixed(size, places);
  if (/[eE]/.test(type)) return scientific(significantDigits(size, places + 1));
  const count = Math.max(places, 1);
  const { digits, exponent } = significantDigits(size, count);
  const shown = isAlternate ? digits : withoutTrailingZeros(digits);
  // Without a type there is always a digit after the point, and it takes one of the places.
  const isBare = type === "";
  if (exponent < -4 || exponent >= (isBare ? count - 1 : count)) return scientific({ digits: shown, exponent });
  if (exponent < 0) return `0.${"0".repeat(-exponent - 1)}${shown}`;
  return withPoint(shown.padEnd(exponent + (isBare ? 2 : 1), "0"), exponent + 1);
}

function scientific({ digits, exponent }: { digits: string; exponent: number }): string {
  return `${withPoint(digits, 1)}e${exponent < 0 ? "-" : "+"}${String(Math.abs(exponent)).padStart(2, "0")}`;
}

function withPoint(digits: string, position: number): string {
  return position < digits.length ? `${digits.slice(0, position)}.${digits.slice(position)}` : digits;
}

function withoutTrailingZeros(digits: string): string {
  let end = digits.length;
  while (end > 1 && digits[end - 1] === "0") end--;
  return digits.slice(0, end);
}
