import { extname } from "node:path";
import type { StoreSettings } from "../language/stores.js";
import { keyOf } from "../record/key.js";
import { charsetNamed } from "../values/charset.js";
import { parseCsvTable } from "../values/csv-table.js";
import { RuleError } from "../runtime/errors.js";
import { tryParseJson } from "../values/json/parse.js";
import type { Table } from "../values/table.js";
import { toTextOrNull } from "../values/text.js";
import { isDict } from "../values/value.js";
import { decodeText } from "./content.js";
import { fileSource } from "./file.js";
import { asRecord, type ColumnPick, positionOf, type RowTest, type SearchableRow } from "./rows.js";
import { converted, type Source } from "./source.js";
import { TableUpdate } from "./table-update.js";

const TIME = keyOf("__time__");
const CSV = { sep: ",", quote: '"', lstrip: true, headers: null, ignoresCase: true };

export interface LogstorePull {
  readonly picks: readonly ColumnPick[];
  readonly primaryKeys: readonly string[];
  /** Unix seconds: from the first, and before the second. */
  readonly period: readonly [number, number];
  readonly keeps: RowTest | null;
  readonly upserts: RowTest | null;
  readonly deletes: RowTest | null;
}

/** The table that the logs of an export add up to, taken in the order of the file. */
export function logstoreSource(file: string, pull: LogstorePull, settings: StoreSettings): Source<Table> {
  const { picks, primaryKeys, period, keeps, upserts, deletes } = pull;
  const names = picks.map(([, name]) => name);
  const keyColumns = primaryKeys.map((name) => positionOf(name, names));
  const read = extname(file).toLowerCase() === ".csv" ? readCsv : readNdjson;
  return converted(fileSource(file, settings), (bytes) => {
    const update = new TableUpdate(names, keyColumns);
    for (const log of read(bytes)) {
      if (!isIn(period, log) || (keeps && !keeps(log))) continue;
      const cells = picks.map(([field]) => log.text(keyOf(field)) ?? "");
      if (deletes?.(log)) update.remove(cells);
      else if (!upserts || upserts(log)) update.put(cells);
    }
    return update.finish();
  });
}

function isIn([from, to]: LogstorePull["period"], log: SearchableRow): boolean {
  if (from === -Infinity && to === Infinity) return true;
  const time = Number(log.text(TIME) || NaN);
  if (Number.isNaN(time)) throw new RuleError("from_time and to_time need a __time__ in Unix seconds in every log");
  return from <= time && time < to;
}

function* readCsv(bytes: Buffer): Iterable<SearchableRow> {
  const table = parseCsvTable(bytes, CSV);
  for (let row = 0; row < table.rowCount; row++) yield asRecord(table.columns, table.row(row));
}

function* readNdjson(bytes: Buffer): Iterable<SearchableRow> {
  const text = decodeText(bytes, charsetNamed("utf-8"), "surrogateescape");
  for (let number = 1, start = 0; start < text.length; number++) {
    const end = text.indexOf("\n", start);
    const line = text.slice(start, (start = end === -1 ? text.length : end + 1));
    if (line.trim() === "") continue;
    const log = tryParseJson(line);
    if (log !== undefined && isDict(log))
      yield asRecord([...log.keys()] as string[], [...log.values()].map(toTextOrNull));
    // A last line without its end is still being appended.
    else if (number === 1 || end !== -1) throw new RuleError(`line ${number} is not a JSON object`);
  }
}
