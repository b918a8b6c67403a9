import type { Envelope } from "../../record/envelope.js";
import { type FieldList, NO_ROW } from "../../record/field-list.js";
import { type Key, keyOf } from "../../record/key.js";
import { describeError } from "../../record/marks.js";
import { TAG_PREFIX } from "../../record/protocol-names.js";
import type { LogRecord } from "../../record/record.js";
import { textOf } from "../../record/row-values.js";
import { setValue } from "../../record/section-writes.js";
import { Section } from "../../record/section.js";

const NO_NAMES: readonly string[] = [];
const MARK = "loglathe_";
const OUTPUT_MARK = keyOf(`${MARK}output`);
const ERROR_MARK = keyOf(`${MARK}error`);

/** A message's metadata. Rules know it as `__tag__:NAME`, and the marks travel in it. */
export class Metadata implements Envelope {
  private hasRenamedMarks = false;
  private knownSections: readonly Section[] | undefined = undefined;

  /** The entries came in the range. */
  constructor(
    private readonly entries: FieldList,
    private readonly start: number,
    private readonly end: number,
  ) {}

  get names(): readonly string[] {
    return NO_NAMES;
  }

  get freeTexts(): readonly string[] {
    return NO_NAMES;
  }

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
    return name.startsWith(TAG_PREFIX);
  }

  read(): undefined {
    return undefined;
  }

  accept(_name: string, text: string): string {
    return text;
  }

  sections(): readonly Section[] {
    const { entries } = this;
    const ranges = entries.size === 0 ? [] : [this.start, this.end];
    const read = () => entries.copy();
    return (this.knownSections ??= [new Section({ prefix: TAG_PREFIX, isShared: false, ranges, read })]);
  }

  /** The entries that the record leaves with; undefined where they are as they came. */
  after({ envelopeChanges, output, error }: LogRecord): FieldList | undefined {
    if (!envelopeChanges && output === undefined && !error) return this.hasRenamedMarks ? this.entries : undefined;
    const entries = envelopeChanges?.sections?.[0]!.values() ?? this.entries.copy();
    if (output !== undefined) setValue(entries, OUTPUT_MARK, output, undefined, entries);
    if (error) setValue(entries, ERROR_MARK, describeError(error), undefined, entries);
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
