import { COMMON_SEPARATORS, type CsvFormat, CsvReader } from "./csv.js";
import { excerpt, RuleError } from "../runtime/errors.js";
import { isMemoryChecked, reserveMemory } from "../runtime/memory.js";
import { counted } from "../runtime/plural.js";
import { decodedBytes } from "./footprint.js";
import { type Table, TableBuilder } from "./table.js";
import { detectEncoding } from "./text-file.js";
import { asBuffer, decodeUtf8 } from "./utf8.js";

export interface CsvTableFormat extends CsvFormat {
  /** Null where the first row names the columns. */
  readonly headers: readonly string[] | null;
  readonly ignoresCase: boolean;
}

/** What Excel reads, and some exporters write, as the first line. */
const SEPARATOR_LINE = /^("?)sep=([^\r\n])\1(?:\r\n|\r|\n)/i;

/**
 * Reads a table as spreadsheets and editors save it. Where Python would guess, this refuses: a table that is misread
 * puts wrong values into every record, and nobody is told.
 */
export function parseCsvTable(data: string | Uint8Array, format: CsvTableFormat): Table {
  const text = decode(data);
  const [declaration = "", , sep = format.sep] = SEPARATOR_LINE.exec(text) ?? [];
  if (sep !== format.sep && format.sep !== ",") {
    throw fault(text, 0, `declares the separator ${excerpt(sep)}, but sep is ${excerpt(format.sep)}`);
  }
  const reader = new CsvReader(text, { ...format, sep });
  reader.position = declaration.length;

  let builder = format.headers && builderFor(format.headers, (problem) => new RuleError(`headers ${problem}`));
  while (!reader.isDone) {
    const start = reader.position;
    const cells = reader.row();
    if (reader.unclosedQuote !== undefined) throw fault(text, reader.unclosedQuote, "opens a quote that is not closed");
    if (cells.every((cell) => cell.trim() === "")) continue;
    const suspect = cells.length === 1 ? otherSeparator(cells[0]!, sep) : undefined;
    if (suspect && builder?.columns.length !== 1) {
      throw fault(
        text,
        start,
        `is separated by ${excerpt(suspect)}, not ${excerpt(sep)}`,
        `try sep=${excerpt(suspect)}`,
      );
    }
    if (!builder) {
      const names = cells.map((cell) => cell.trim());
      builder = builderFor(names, (problem) => fault(text, start, problem));
    } else if (cells.length === builder.columns.length) {
      builder.add(cells);
    } else {
      const hint = cells.length > builder.columns.length ? surplusHint(builder.columns, sep) : undefined;
      const problem = `has ${counted(cells.length, "cell")} for ${counted(builder.columns.length, "column")}`;
      throw fault(text, start, problem, hint);
    }
  }
  if (!builder) throw new RuleError("the table is empty: no row names its columns");
  return builder.finish(format.ignoresCase);
}

/** Spreadsheets leave columns without a name, which no rule asks for, so only those may repeat. */
function builderFor(names: readonly string[], toError: (problem: string) => RuleError): TableBuilder {
  const seen = new Set<string>();
  for (const name of names) {
    if (name !== "" && seen.has(name)) throw toError(`names the column ${excerpt(name)} twice`);
    seen.add(name);
  }
  return new TableBuilder(names);
}

function surplusHint(columns: readonly string[], sep: string): string {
  const quoting = `a cell that holds ${excerpt(sep)} needs quotes`;
  if (columns.length > 1) return quoting;
  return `the first row, ${excerpt(columns[0]!)}, names the columns: remove it if it is a title; else ${quoting}`;
}

function otherSeparator(line: string, sep: string): string | undefined {
  return COMMON_SEPARATORS.find((candidate) => candidate !== sep && line.includes(candidate));
}

function decode(data: string | Uint8Array): string {
  const text = typeof data === "string" ? data : decodeBytes(data);
  const damage = text.isWellFormed() ? text.indexOf("\0") : text.search(/\p{Surrogate}/u);
  if (damage !== -1) {
    throw fault(text, damage, "is not UTF-8 text", "save it as UTF-8, or give the bytes of a UTF-16 file");
  }
  return text.startsWith("\ufeff") ? text.slice(1) : text;
}

function decodeBytes(bytes: Uint8Array): string {
  const encoding = detectEncoding(bytes);
  if (isMemoryChecked()) reserveMemory(decodedBytes(bytes, encoding));
  if (encoding === "utf-8") return decodeUtf8(bytes);
  if (bytes.length % 2 === 1) throw new RuleError("the table is UTF-16, and ends in the middle of a character");
  return (encoding === "utf-16be" ? Buffer.from(bytes).swap16() : asBuffer(bytes)).toString("utf16le");
}

function fault(text: string, position: number, problem: string, hint?: string): RuleError {
  const before = text.slice(0, position);
  let line = 1;
  for (const lineBreak = /\r\n|\r|\n/g; lineBreak.test(before);) line++;
  return new RuleError(`line ${line} of the table ${problem}`, hint);
}
