import type { Envelope } from "../../record/envelope.js";
import { type FieldList, keyOfRow, NO_ROW } from "../../record/field-list.js";
import { type Key, keyOf } from "../../record/key.js";
import { describeError } from "../../record/marks.js";
import type { LogRecord } from "../../record/record.js";
import { textOf } from "../../record/row-values.js";
import { setRange } from "../../record/row-writes.js";
import { Span } from "../../values/span.js";

const TAG = "__tag__:";
const MARK = "loglathe_";
const OUTPUT_MARK = keyOf(`${MARK}output`);
const ERROR_MARK = keyOf(`${MARK}error`);

/** A message's metadata. Rules know it as `__tag__:NAME`, and the marks travel in it. */
export class Metadata implements Envelope {
  private hasRenamedMarks = false;

  constructor(private readonly entries: FieldList) {}

  /** A mark that arrives must not steer routing: `loglathe_output` becomes `loglathe_input_output`. */
  renameArrivedMarks(): void {
    if (this.entries.size === 0) return;
    this.moveAside(OUTPUT_MARK);
    this.moveAside(ERROR_MARK);
  }

  /** Removes the marks from the metadata of a reply's message. */
  takeMarks(): Pick<LogRecord, "output" | "error"> {
    const [output, message] = [OUTPUT_MARK, ERROR_MARK].map((mark) => {
      const text = this.text(mark);
      return this.entries.remove(mark.id) ? (text ?? "") : undefined;
    });
    return { output, error: message === undefined ? undefined : { message, line: 0, column: 0 } };
  }

  owns(name: string): boolean {
    return name.startsWith(TAG);
  }

  names(): string[] {
    return this.entries.rows().map((row) => TAG + keyOfRow(row).name);
  }

  read(name: string): string | undefined {
    return this.text(keyOf(name.slice(TAG.length)));
  }

  validate(): void {
    // Metadata can hold any text.
  }

  /** The entries that the record leaves with; undefined where they are as they came. */
  after({ envelopeChanges, output, error }: LogRecord): FieldList | undefined {
    if (!envelopeChanges && output === undefined && !error) return this.hasRenamedMarks ? this.entries : undefined;
    const changes = new Map([...(envelopeChanges ?? [])].map(([name, text]) => [name.slice(TAG.length), text]));
    if (output !== undefined) changes.set(OUTPUT_MARK.name, output);
    if (error) changes.set(ERROR_MARK.name, describeError(error));
    const entries = this.entries.copy();
    for (const [name, text] of changes) {
      const { id } = keyOf(name);
      entries.remove(id);
      if (text === null) continue;
      const { kind, start, end } = Span.of(text);
      setRange(entries.append(id), kind, start, end);
    }
    return entries;
  }

  private text(key: Key): string | undefined {
    const row = this.entries.find(key.id);
    return row === NO_ROW ? undefined : (textOf(this.entries.workspace, row) ?? undefined);
  }

  private moveAside(mark: Key): void {
    const { entries } = this;
    for (let row; (row = entries.find(mark.id)) !== NO_ROW; this.hasRenamedMarks = true) {
      let aside = mark;
      while (entries.find(aside.id) !== NO_ROW) aside = keyOf(`${MARK}input_${aside.name.slice(MARK.length)}`);
      entries.renameInPlace(row, aside.id);
    }
  }
}
