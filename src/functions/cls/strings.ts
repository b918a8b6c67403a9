import { alias } from "../../language/alias.js";
import type { Family } from "../../language/declaration.js";
import { expression } from "../../language/declare.js";
import { oneOrMore, optional, orNone, type Parameter, perRecord, rest } from "../../language/parameter.js";
import { flag, fromText, index, regex, text } from "../../language/types.js";
import { cached } from "../../runtime/cache.js";
import { join } from "../../values/strings/edit.js";
import { opLen } from "../operator/container.js";
import { limit } from "../regex/expressions.js";
import { strJoin } from "../string/build.js";
import { strLower, strUpper } from "../string/case.js";
import { strLstrip, strRstrip, strStrip } from "../string/edit.js";
import { checkFormat, checkPlainText } from "../string/mistakes.js";
import { strCount, strEndswith, strFind, strStartswith } from "../string/search.js";
import { parseMessageFormat } from "./java-templates.js";

const ignoreUpper = optional(flag, false);

const strExist = expression({
  name: "str_exist",
  summary: "Whether the text holds the part. `ignore_upper=True` ignores letter case.",
  params: { data: orNone(text), sub: text, ignore_upper: ignoreUpper },
  returns: "bool",
  check: ({ sub }, checker, call) => checkPlainText(sub, "regex_match", checker, call),
  examples: [{ code: 'str_exist("Timeout after 5 s", "timeout", ignore_upper=True)', gives: "true" }],
  run: ({ data, sub, ignore_upper }) => holdsAny(data, [sub], ignore_upper),
});

const strExistV2 = expression({
  name: "str_existV2",
  summary: "Whether the text holds any of the parts.",
  params: { data: orNone(text), subs: oneOrMore("sub", text), ignore_upper: ignoreUpper },
  returns: "bool",
  examples: [{ code: 'str_existV2("connection reset", "refused", "reset")', gives: "true" }],
  run: ({ data, subs, ignore_upper }) => holdsAny(data, subs, ignore_upper),
});

function holdsAny(data: string | null, parts: readonly string[], ignoresCase: boolean): boolean {
  if (data === null) return false;
  const searched = ignoresCase ? data.toLowerCase() : data;
  return parts.some((part) => searched.includes(ignoresCase ? part.toLowerCase() : part));
}

const strReplace = expression({
  name: "str_replace",
  summary:
    "Replaces the first `count` matches of the regular expression `old`, or all of them, by the plain text `new`.",
  params: { data: text, old: regex, new: text, count: limit },
  returns: "text",
  check({ old }, checker) {
    if (old.text !== "." && old.text !== "|") return;
    checker.warn(
      "foreignPattern",
      old,
      "in this dialect old is a regular expression, and this one matches everywhere",
      { write: `"[${old.text}]"` },
    );
  },
  examples: [{ code: 'str_replace("eu-west_1", old="-|_", new=".")', gives: "eu.west.1" }],
  run: ({ data, old, new: replacement, count }) => old.replace(data, [replacement], count),
});

const strFormat = expression({
  name: "str_format",
  summary: "Puts values in the place of `{0}`, `{1}` and so on, as Java's `MessageFormat` does.",
  details: "Text between single quotes is plain, and `''` is a quote. `None` is written as `null`.",
  params: { format: fromText("format", cached(parseMessageFormat)), values: perRecord(rest(orNone(text))) },
  returns: "text",
  check: ({ format, values }, checker) => checkFormat(format, values, true, checker),
  examples: [{ code: `str_format("{1}''s '{'{0}'}'", 7, "ana")`, gives: "ana's {7}" }],
  prepare({ format }) {
    return ({ values }) => {
      const spell = (position: number) => (position < values.length ? String(values[position]) : `{${position}}`);
      return join(
        "",
        format.map((part) => (typeof part === "string" ? part : spell(part))),
      );
    };
  },
});

const END_OF_TEXT = "`end=-1` is the end of the text.";

const endOrAll: Parameter<number | null> = {
  type: index.type,
  default: -1,
  convert(value, context) {
    const position = index.convert(value, context);
    return position === -1 ? null : position;
  },
};
const end = { is: "end", as: endOrAll } as const;
const stripping = { data: "value", chars: { is: "chars", default: "\t\r\n" } } as const;

export const strings: Family = {
  name: "Strings",
  functions: [
    strExist,
    strExistV2,
    alias(strCount, {
      details: END_OF_TEXT,
      params: { data: "value", sub: "sub", start: "start", end },
      examples: [{ code: 'str_count("/api/v2/", sub="/")', gives: "3" }],
    }),
    alias(strFind, {
      details: END_OF_TEXT,
      params: { data: "value", sub: "str", start: "begin", end },
      examples: [{ code: 'str_find("a=1&b=", sub="=", start=2)', gives: "5" }],
    }),
    alias(strStartswith, {
      name: "str_start_with",
      details: END_OF_TEXT,
      params: { data: "value", sub: "prefix", start: "start", end },
      examples: [{ code: 'str_start_with("/admin/users", "/admin")', gives: "true" }],
    }),
    alias(strEndswith, {
      name: "str_end_with",
      details: END_OF_TEXT,
      params: { data: "value", sub: "suffix", start: "start", end },
      examples: [{ code: 'str_end_with("logo.svg", ".svg")', gives: "true" }],
    }),
    alias(opLen, {
      name: "str_len",
      summary: "The number of characters.",
      params: { data: { is: "value", as: text } },
      examples: [{ code: 'str_len("日志")', gives: "2" }],
    }),
    alias(strUpper, {
      name: "str_uppercase",
      params: { data: "value" },
      examples: [{ code: 'str_uppercase("get")', gives: "GET" }],
    }),
    alias(strLower, {
      name: "str_lowercase",
      params: { data: "value" },
      examples: [{ code: 'str_lowercase("GET")', gives: "get" }],
    }),
    alias(strJoin, {
      params: { join: "connector", values: "values" },
      examples: [{ code: 'str_join(":", "shop", 443)', gives: "shop:443" }],
    }),
    strReplace,
    strFormat,
    alias(strStrip, {
      summary: "Takes any of `chars` off both ends. By default a space is not among them.",
      params: stripping,
      examples: [{ code: String.raw`str_strip("\tdone \n")`, gives: "done " }],
    }),
    alias(strLstrip, {
      summary: "Takes any of `chars` off the start.",
      params: stripping,
      examples: [{ code: 'str_lstrip("00420", "0")', gives: "420" }],
    }),
    alias(strRstrip, {
      summary: "Takes any of `chars` off the end.",
      params: stripping,
      examples: [{ code: 'str_rstrip("/cart//", "/")', gives: "/cart" }],
    }),
  ],
};
