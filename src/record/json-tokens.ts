import { Ascii } from "../kernel/ascii.js";
import { kernel } from "../kernel/kernel.js";
import { Kind } from "../kernel/layout.js";
import { writeUnescaped } from "../values/json/scan.js";
import { Span } from "../values/span.js";
import type { Value } from "../values/value.js";
import type { LogRecord } from "./record.js";
import { jsonValue } from "./row-values.js";

/** What to write to the record for a value that a scan of JSON found: a range wherever its text allows. */
export function tokenValue({ keepsTypes }: LogRecord, kind: Kind, start: number, end: number): Value {
  const form = kind & Kind.Form;
  if (form === Kind.Text) return new Span(start, end, kind);
  if (form === Kind.Escaped) return Span.madeAt(writeUnescaped(start, end, kind));
  if (keepsTypes) return jsonValue(start, end);
  if (kind & Kind.Verbatim) return new Span(start, end, Kind.Text);
  return (kernel.bytes[start]! | 0x20) === Ascii.OpenBrace ? new Span(start, end, Kind.Printed) : jsonValue(start, end);
}
