import { kernel } from "../../kernel/kernel.js";
import { Row, type Secret } from "../../kernel/layout.js";
import type { Envelope, QuickScan } from "../../record/envelope.js";
import { type FieldList, NO_ROW } from "../../record/field-list.js";
import { ERROR_MARK, type Key, keyOf, LOGSTORE_MARK, nameTest, OUTPUT_MARK, PROJECT_MARK } from "../../record/key.js";
import { hasMarks, markFields, type Marks } from "../../record/marks.js";
import { TAG_PREFIX } from "../../record/protocol-names.js";
import type { LogRecord } from "../../record/record.js";
import { textOf } from "../../record/row-values.js";
import { setText } from "../../record/section-writes.js";
import { Section } from "../../record/section.js";

const NO_NAMES: readonly string[] = [];
const MARK = "loglathe_";
/** The name in the metadata of each mark, by its name as a field. */
const MARKS = new Map(
  Object.entries({ output: OUTPUT_MARK, project: PROJECT_MARK, logstore: LOGSTORE_MARK, error: ERROR_MARK }).map(
    ([name, field]) => [field.name, keyOf(MARK + name)],
  ),
);
/** For ranges that hold whole entries, and no bare values. */
const ENTRIES = {
  mayHaveSecrets: (start: number, end: number, wanted: Secret) =>
    kernel.call.mayHaveSecretsInEntries(start, end, wanted, 0) !== 0,
};
const MARK_KEYS = [...MARKS.values()];
const looksLikeMark = nameTest(({ name }) => name.startsWith(MARK));

/** A message's metadata. Rules know it as `__tag__:NAME`, and the marks travel in it. */
export class Metadata implements Envelope {
  private hasRenamedMarks = false;
  private knownSections: readonly Section[] | undefined = undefined;

  constructor(private readonly entries: FieldList) {}

  get names(): readonly string[] {
    return NO_NAMES;
  }

  get freeTexts(): readonly string[] {
    return NO_NAMES;
  }

  /** A mark that arrives must not steer routing: `loglathe_output` becomes `loglathe_input_output`. */
  renameArrivedMarks(): void {
    const { first, end } = this.entries;
    for (let row = first; row < end; row += Row.Size) {
      if (looksLikeMark(kernel.words[row + Row.Name]!)) return MARK_KEYS.forEach((mark) => this.moveAside(mark));
    }
  }

  /** Removes the marks from the metadata of a reply's message. */
  takeMarks(): Marks {
    const [output, project, logstore, message] = MARK_KEYS.map((mark) => {
      const text = this.text(mark);
      return this.entries.remove(mark.id) ? (text ?? "") : undefined;
    });
    const destination = (project ?? logstore) === undefined ? undefined : { project, logstore };
    return { output, destination, error: message === undefined ? undefined : { message, line: 0, column: 0 } };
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
    const read = () => entries.copy();
    return (this.knownSections ??= [new Section({ prefix: TAG_PREFIX, isShared: false, read })]);
  }

  someOwnRange(scan: QuickScan): boolean {
    const { first, end } = this.entries;
    for (let row = first; row < end; row += Row.Size) {
      if (scan(kernel.words[row + Row.MemberStart]!, kernel.words[row + Row.MemberEnd]!, ENTRIES)) return true;
    }
    return false;
  }

  /** The entries that the record leaves with; undefined where they are as they came. */
  after(record: LogRecord): FieldList | undefined {
    const tags = record.envelopeChanges?.sections?.[0];
    if (!tags && !hasMarks(record)) return this.hasRenamedMarks ? this.entries : undefined;
    const entries = tags?.values() ?? this.entries.copy();
    for (const [{ name }, text] of markFields(record)) setText(entries, MARKS.get(name)!, text, entries);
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
