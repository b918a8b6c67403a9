import type Hashids from "hashids";
import { expression } from "../../language/declare.js";
import { optional, type Parameter, perRecord } from "../../language/parameter.js";
import { integer, text } from "../../language/types.js";
import { RuleError } from "../../runtime/errors.js";
import { tryParseJson } from "../../values/json/parse.js";
import { lazyPackage } from "../../runtime/lazy.js";
import { limitError, currentLimits } from "../../runtime/limits.js";
import type { Int } from "../../values/value.js";
import { integerBetween } from "./parameters.js";

const hashids = lazyPackage<typeof Hashids>("hashids");

const SEPARATORS = /[cfhistu]/i;
// Padding takes quadratic time.
const LONGEST_PADDING = 4096;

const naturalNumbers: Parameter<Int[]> = {
  type: "int or list of ints",
  convert(value, context) {
    const parsed = typeof value === "string" ? tryParseJson(value) : value;
    const numbers = (Array.isArray(parsed) ? parsed : [value]).map((item) => integer.convert(item, context));
    if (numbers.some((number) => number < 0)) throw new RuleError("a negative number has no hashid");
    return numbers;
  },
};

const settings = { salt: optional(text, ""), min_length: optional(integerBetween(0, LONGEST_PADDING), 0) };

export const hashidsEncoding = expression({
  name: "hashids_encoding",
  summary:
    "A short reversible id for one or more integers from 0 up. It hides them from a glance, not from an attacker.",
  params: { value: perRecord(naturalNumbers), ...settings },
  returns: "text",
  conceals: true,
  examples: [{ code: "hashids_encoding([1, 2, 3])", gives: "o2fXhV" }],
  prepare({ salt, min_length }) {
    const coder = new (hashids())(salt, min_length);
    return ({ value }) => coder.encode(value);
  },
});

export const hashidsDecoding = expression({
  name: "hashids_decoding",
  summary: "The list of integers in a hashid; empty where the id was not made with this salt and length.",
  params: { hashid: perRecord(text), ...settings },
  returns: "list",
  examples: [{ code: 'hashids_decoding("o2fXhV")', gives: "[1, 2, 3]" }],
  prepare({ salt, min_length }) {
    const coder = new (hashids())(salt, min_length);
    return ({ hashid }) => {
      if (!coder.isValidId(hashid)) return [];
      checkDigits(hashid);
      return coder.decode(hashid);
    };
  },
});

function checkDigits(hashid: string): void {
  const most = currentLimits().integer_digits;
  if (hashid.length > most && hashid.split(SEPARATORS).some((numeral) => numeral.length > most))
    throw limitError("integer_digits", "an integer in the hashid");
}
