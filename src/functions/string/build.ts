import type * as Crypto from "node:crypto";
import { expression } from "../../language/declare.js";
import { optional, perRecord, rest } from "../../language/parameter.js";
import { surprise } from "../../language/reasons.js";
import { anything, flag, fromText, text } from "../../language/types.js";
import { lazyPackage } from "../../runtime/lazy.js";
import { fillTemplate, parseTemplate } from "../../values/format/template.js";
import { join } from "../../values/strings/edit.js";
import { zoneNamed } from "../../values/time/zone.js";
import { checkFormat, checkJoin } from "./mistakes.js";
import { aboutJoin } from "./reasons.js";

const cryptoModule = lazyPackage<typeof Crypto>("node:crypto");

const NONE_AS_WORD = 'str_format writes the word None for a missing value; v(…, default="") gives it another';

export const strFormat = expression({
  name: "str_format",
  summary: "Puts values into the `{}` fields of a format, as Python's `str.format`.",
  details:
    "A field may have a number, indexes, a conversion and a format: `{0[id]!r:>12}`. " +
    "Values are spelt as in Python: `True`, `None`, `['a']`.",
  params: { format_string: perRecord(fromText("format", parseTemplate)), values: perRecord(rest(anything)) },
  returns: "text",
  check: ({ format_string, values }, checker) => checkFormat(format_string, values, false, checker),
  examples: [
    { code: 'str_format("{}/{}", v("ns"), v("pod"))', record: { ns: "shop", pod: "web-1" }, gives: "shop/web-1" },
    { code: 'str_format("{1:,d} B, {0:.1%}", 0.875, 1048576)', gives: "1,048,576 B, 87.5%" },
  ],
  remarks: ({ values }) => (values.includes(null) ? [surprise(NONE_AS_WORD)] : []),
  prepare(_, { timezone }) {
    const local = zoneNamed(timezone);
    return ({ format_string, values }) => fillTemplate(format_string, values, local);
  },
});

export const strJoin = expression({
  name: "str_join",
  summary: "The values as text, with the connector between them.",
  params: { connector: text, values: rest(text) },
  returns: "text",
  check: checkJoin,
  examples: [{ code: 'str_join(":", v("host"), 443)', record: { host: "shop" }, gives: "shop:443" }],
  remarks: ({ connector, values }) => aboutJoin(connector, values),
  run: ({ connector, values }) => join(connector, values),
});

export const strUuid = expression({
  name: "str_uuid",
  summary: "A random UUID, new for each call.",
  params: { lower: optional(flag, true) },
  returns: "text",
  examples: [{ code: "str_uuid()", gives: /^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[\da-f]{4}-[\da-f]{12}$/ }],
  isVolatile: true,
  run: ({ lower }) => (lower ? cryptoModule().randomUUID() : cryptoModule().randomUUID().toUpperCase()),
});
