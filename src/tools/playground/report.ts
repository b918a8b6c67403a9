import type { Journey } from "../explain/explainer.js";
import { asDict, narrate } from "../explain/narration.js";
import type { ShownRecord } from "../../formats/json/shown.js";
import { isSame } from "../../recordings/diff.js";
import { show, showName } from "../../recordings/show.js";
import type { Transformed } from "../../formats/transform.js";
import { memberName } from "../../formats/wire-values.js";
import { type Dict, isDict } from "../../values/value.js";
import { PLAYGROUND_LIMITS } from "./limits.js";
import type { RecordReport, Report, Row } from "./protocol.js";

const { shownRecords, shownLines, shownLineLength, shownOutputBytes } = PLAYGROUND_LIMITS;

/** Puts the results of one run as the page shows them, up to what a page can hold. */
export class Reporter {
  private linesLeft = shownLines;
  private isCut = false;

  report({ counts, records, messages }: Transformed, journeys: readonly Journey[]): Report {
    const results = journeys.slice(0, shownRecords).map((): ShownRecord[] => []);
    for (const record of records) results[record.position]?.push(record);
    const reports = this.take(this.eachRecord(journeys, results));
    const output = Buffer.concat(messages);
    const isCut = this.isCut || journeys.length > shownRecords || output.length > shownOutputBytes;
    return { counts, records: reports, ndjson: output.toString("utf8", 0, shownOutputBytes), isCut };
  }

  private *eachRecord(journeys: readonly Journey[], results: readonly ShownRecord[][]): Generator<RecordReport> {
    for (const [position, records] of results.entries()) {
      const journey = journeys[position]!;
      const before = asDict(journey.received);
      yield {
        outputs: this.take(this.eachOutput(before, records)),
        dropped: records.length === 0 ? this.rows(before, new Map()) : undefined,
        hasFailed: journey.error !== undefined,
        notes: this.take(narrate(journey)).map((note) => ({ ...note, text: this.clip(note.text) })),
      };
    }
  }

  private *eachOutput(before: Dict, records: readonly ShownRecord[]): Generator<RecordReport["outputs"][number]> {
    for (const record of records) {
      yield { route: record.output && this.clip(showName(record.output)), rows: this.rows(before, asDict(record)) };
    }
  }

  private rows(before: Dict, after: Dict): Row[] {
    const rows = this.take(compare(before, after, ""));
    return rows.map(({ change, name, value }) => ({ change, name: this.clip(name), value: this.clip(value) }));
  }

  /** Nothing is worked out past the last line that there is room for. */
  private take<T>(lines: Iterable<T>): T[] {
    const taken: T[] = [];
    for (const line of lines) {
      taken.push(line);
      if (--this.linesLeft > 0) continue;
      this.isCut = true;
      break;
    }
    return taken;
  }

  private clip(text: string): string {
    if (text.length <= shownLineLength) return text;
    return `${text.slice(0, shownLineLength).toWellFormed()}… (${text.length - shownLineLength} more)`;
  }
}

/** Every field of either side. An object that was edited inside is opened. */
function* compare(before: Dict, after: Dict, prefix: string): Generator<Row> {
  for (const key of new Set([...before.keys(), ...after.keys()])) {
    const [path, old, now] = [prefix + memberName(key), before.get(key), after.get(key)];
    const name = showName(path);
    if (now !== undefined && isSame(old, now)) {
      yield { change: "same", name, value: show(now) };
    } else if (isDict(old) && isDict(now)) {
      yield* compare(old, now, `${path}.`);
    } else {
      if (old !== undefined) yield { change: "removed", name, value: show(old) };
      if (now !== undefined) yield { change: "added", name, value: show(now) };
    }
  }
}
