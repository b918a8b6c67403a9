import { operation } from "../../language/declare.js";
import { optional } from "../../language/parameter.js";
import { explainField, noMatch } from "../../language/reasons.js";
import { fieldName, mode, text } from "../../language/types.js";
import type { LogRecord } from "../../record/record.js";
import { RuleError } from "../../runtime/errors.js";
import type { Span } from "../../values/span.js";
import type { Format } from "./format.js";
import { formatList, FORMATS } from "./formats.js";
import { Line } from "./line.js";
import { Logfmt } from "./logfmt.js";
import { partWriter } from "./part-writer.js";
import { separator } from "./separator.js";

const FORMAT_NAMES = Object.keys(FORMATS).map((name) => `\`${name}\``);

export const eParse = operation({
  name: "e_parse",
  summary: "Parses a line of logfmt, syslog, an access log or another everyday format, and writes its parts as fields.",
  details:
    `\`format\` is one of ${FORMAT_NAMES.join(", ")}, or a list of them to try in turn. ` +
    "A line that does not fit is left as it is. If a part has the name of the parsed field, such as `message`, " +
    "it replaces that field whatever the mode. " +
    "`pair_sep` and `kv_sep` are plain text, and apply to `logfmt`. " +
    "[Log formats](../formats.md) has a sample of each format.",
  isExtension: true,
  params: {
    field: fieldName,
    format: formatList,
    prefix: optional(text, ""),
    suffix: optional(text, ""),
    mode: mode("fill-auto"),
    pair_sep: optional(separator, " "),
    kv_sep: optional(separator, "="),
  },
  effects: ({ field, format, prefix, suffix }) => ({
    reads: field,
    writes: format.map((formats) => namesOf(formats, prefix.converted, suffix.converted)),
    namesFromWords: format.converted?.includes(FORMATS.logfmt),
  }),
  check({ format, pair_sep, kv_sep }, checker) {
    if (format.converted?.includes(FORMATS.logfmt) !== false) return;
    for (const given of [pair_sep, kv_sep].filter(({ isGiven }) => isGiven)) {
      checker.warn("noEffect", given, "only the format logfmt has separators", "leave it out");
    }
  },
  examples: [
    {
      code: 'e_parse("line", "logfmt")',
      record: { line: 'path=/cart note="two items" paid' },
      gives: { line: 'path=/cart note="two items" paid', path: "/cart", note: "two items", paid: "true" },
    },
    {
      code: 'e_parse("message", ["klog", "syslog"])',
      record: { message: "Mar 14 09:30:00 web1 sshd[812]: session opened" },
      gives: {
        message: "session opened",
        timestamp: "Mar 14 09:30:00",
        hostname: "web1",
        appname: "sshd",
        procid: "812",
      },
    },
  ],
  explain({ field, format: chosen, pair_sep, kv_sep }) {
    const formats = withSeparators(chosen, pair_sep, kv_sep);
    const explain = explainField(field, (text) => [noMatch("there is no line of that format", field, text)]);
    return (record) => {
      const text = record.span(field);
      return text && readLine(formats, text, record) ? [] : explain(record);
    };
  },
  prepare({ format: chosen, pair_sep, kv_sep, ...naming }) {
    if (pair_sep === kv_sep) throw new RuleError("pair_sep and kv_sep must differ");
    const formats = withSeparators(chosen, pair_sep, kv_sep);
    const writeParts = partWriter(naming);
    return (record) => {
      const text = record.span(naming.field);
      if (!text) return;
      const line = readLine(formats, text, record);
      if (line) writeParts(record, line.hasOwnNames);
    };
  },
});

function withSeparators(formats: readonly Format[], pairSeparator: string, keySeparator: string): Format[] {
  return formats.map((format) => (format === FORMATS.logfmt ? new Logfmt(pairSeparator, keySeparator) : format));
}

/** Reads by the first format that fits. The parts are then on the tape. */
function readLine(formats: readonly Format[], text: Span, { workspace }: LogRecord): Line | undefined {
  for (const format of formats) {
    const line = new Line(text, workspace);
    if (!format.keepsBlanks) line.trim();
    if (format.read(line)) return line;
  }
  return undefined;
}

/** Undefined where they are not known before a record comes. */
function namesOf(formats: readonly Format[], prefix?: string, suffix?: string): string[] | undefined {
  if (prefix === undefined || suffix === undefined || formats.some(({ names }) => !names)) return undefined;
  return formats.flatMap(({ names }) => names!.map(({ name }) => prefix + name + suffix));
}
