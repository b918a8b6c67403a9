import { kernel } from "../kernel/kernel.js";
import { Kind, Register, Row } from "../kernel/layout.js";
import { currentLimits, limitError } from "../runtime/limits.js";
import { Span } from "../values/span.js";
import type { Value } from "../values/value.js";
import type { Arrival, Envelope, EnvelopeChanges } from "./envelope.js";
import { type FieldList, keyOfRow, NO_ROW } from "./field-list.js";
import { isMark, type Key, keyFromData } from "./key.js";
import { type Mode, MODES, replaces } from "./mode.js";
import { editRowAt, findRow, findTrails, removePath, retainPaths, withTwins } from "./path.js";
import { findProtocolData, removeProtocolData, writeProtocolData } from "./protocol-data.js";
import type { SkippedWrite } from "./skipped-write.js";
import { jsonOf, spanOf, textOf, valueOf } from "./row-values.js";
import { looseRow, moveValue, moveValueOver, setRange, writeValue } from "./row-writes.js";
import type { Workspace } from "./workspace.js";

/** Why the rules failed on a record, and where. `message` can quote the record; the rest never does. */
export interface RecordError {
  readonly message: string;
  readonly line: number;
  readonly column: number;
}

/** What chooses a record's destination at the vendor, where its route does not say it. */
export interface Destination {
  readonly project?: string;
  readonly logstore?: string;
}

/** One log record: rows that point into the bytes that it came in, and into those that rules made. */
export class LogRecord {
  /** False while the fields are as they came, so that an encoder can copy them whole. */
  isChanged = false;
  envelopeChanges: EnvelopeChanges | undefined = undefined;
  /** The route that `e_output` chose. */
  output: string | undefined = undefined;
  destination: Destination | undefined = undefined;
  error: RecordError | undefined = undefined;
  /** Tells the parts of a split apart, also those of a split of a split. */
  part = 0;
  /** Told of each write that does not take place, for `--explain`. */
  onSkippedWrite: ((write: SkippedWrite) => void) | undefined = undefined;
  /** Stands for the record in the nested lists that it alone has. A copy shares those, and so ends that. */
  private ownership: object | undefined = undefined;

  constructor(
    /** The top-level fields, without protocol data. */
    readonly fields: FieldList,
    readonly arrival: Arrival,
    readonly envelope: Envelope | undefined,
  ) {}

  /** Which record of its request this is, or was split from. */
  get position(): number {
    return this.arrival.position;
  }

  get workspace(): Workspace {
    return this.fields.workspace;
  }

  get keepsTypes(): boolean {
    return this.workspace.keepsTypes;
  }

  /** For `editMembers`. Whoever edits that way sets `isChanged`. */
  get owner(): object {
    return (this.ownership ??= {});
  }

  /** Call where a nested value now stands in two places, so that an edit to either copies it first. */
  disown(): void {
    this.ownership = undefined;
  }

  /** `runsNext` where the rules go on with the copy, whose fields must then be the quick ones to find. */
  copy(runsNext = false): LogRecord {
    const copy = new LogRecord(runsNext ? this.fields.indexedCopy() : this.fields.copy(), this.arrival, this.envelope);
    copy.isChanged = this.isChanged;
    copy.part = this.part;
    copy.envelopeChanges = this.envelopeChanges;
    copy.output = this.output;
    copy.destination = this.destination;
    this.ownership = undefined;
    return copy;
  }

  /** The row that a name reads: it is protocol data, else an exact key, else a dotted path. */
  find(key: Key): number {
    if (key.isPlain) return this.fields.find(key.id);
    return (this.isProtocolData(key) && findProtocolData(this, key)) || findRow(this.fields, key);
  }

  has(key: Key): boolean {
    return this.find(key) !== NO_ROW;
  }

  /** The field as `v()` reads it: null where it is missing or null. */
  text(key: Key): string | null {
    const row = this.find(key);
    return row === NO_ROW ? null : textOf(this.workspace, row);
  }

  /** The same as bytes. */
  span(key: Key): Span | null {
    const row = this.find(key);
    return row === NO_ROW ? null : spanOf(this.workspace, row);
  }

  /** The same for a scan of JSON. */
  json(key: Key): Span | null {
    const row = this.find(key);
    return row === NO_ROW ? null : jsonOf(this.workspace, row);
  }

  /** The field with its type. */
  value(key: Key): Value | undefined {
    const row = this.find(key);
    return row === NO_ROW ? undefined : valueOf(this.workspace, row);
  }

  /** Whether the text of any top-level field passes. */
  someText(passes: (text: string) => boolean): boolean {
    return this.fields.rows().some((row) => {
      const text = textOf(this.workspace, row);
      return text !== null && passes(text);
    });
  }

  /** The names of the top-level fields, in order. */
  keys(): Key[] {
    return this.fields.rows().map(keyOfRow);
  }

  /** `None` writes nothing. */
  write(key: Key, value: Value, mode: Mode = MODES.overwrite, source?: Key): void {
    if (value === null) return this.onSkippedWrite?.({ key, text: null, mode });
    if (value instanceof Span) return this.writeRange(key, value.kind, value.start, value.end, mode, source);
    const start = writeValue(this.workspace, value);
    const kind = kernel.words[Register.Kind]!;
    this.writeRange(key, kind, start, kind === Kind.Held ? start + 1 : kernel.words[Register.ArenaTop]!, mode, source);
  }

  /** The one place that writes a field. A name is never a path into `source`, the field that the value was cut from. */
  writeRange(key: Key, kind: Kind, start: number, end: number, mode: Mode, source?: Key): void {
    if (start === end && mode.skipsEmpty) return this.skip(key, kind, start, end, mode);
    if (key.isPlain) {
      const row = this.fields.find(key.id);
      // No mode refuses a field that is missing.
      if (row === NO_ROW) return setRange(this.add(key), kind, start, end);
      if (this.fields.earlier(row) === NO_ROW && (kind & Kind.Form) === Kind.Text) {
        if (!this.mayReplace(row, mode)) return this.skip(key, kind, start, end, mode);
        this.isChanged = true;
        return setRange(row, kind, start, end);
      }
    }
    const isPath = !(source && key.name.startsWith(source.name) && key.name[source.name.length] === ".");
    const existing = mode.replaces === "any" ? NO_ROW : isPath ? this.find(key) : this.fields.find(key.id);
    if (this.refuses(key) || (existing !== NO_ROW && !this.mayReplace(existing, mode))) {
      return this.skip(key, kind, start, end, mode);
    }
    if (this.isProtocolData(key)) return writeProtocolData(this, key, looseRow(this.workspace, kind, start, end));
    // Under such a mode the name has been looked for already.
    if (mode.replaces !== "any" && existing === NO_ROW) return setRange(this.add(key), kind, start, end);
    for (const row of this.rowsToWrite(key, isPath)) setRange(row, kind, start, end);
  }

  /** Writes many rows, each under its own name. `writeOther` gets those that are not simply a new field of text. */
  writeRows(first: number, end: number, writeOther: (record: LogRecord, row: number) => void): void {
    for (let row = first; row < end; row += Row.Size) {
      const left = this.fields.appendNew(row, end, currentLimits().fields);
      if (left > row) this.isChanged = true;
      if ((row = left) < end) writeOther(this, row);
    }
  }

  /** Writes the range of each of `count` rows under the key in its place. The rows are given those names. */
  writeEach(keys: readonly Key[], first: number, count: number, mode: Mode): void {
    for (let index = 0; index < count; index++) {
      const { id } = keys[index]!;
      kernel.words[first + index * Row.Size + Row.Name] = id;
    }
    this.writeRows(first, first + count * Row.Size, (_, row) => {
      const { words } = kernel;
      const key = keys[(row - first) / Row.Size]!;
      this.writeRange(key, words[row + Row.Kind]!, words[row + Row.Start]!, words[row + Row.End]!, mode);
    });
  }

  /** A write under a name that came from the data. */
  extract(key: Key, value: Value, mode: Mode): void {
    this.write(keyFromData(key), value, mode);
  }

  /** Every value that the name can mean goes: after a drop, `v()` of that name reads nothing. */
  remove(key: Key): void {
    if (!key.isPlain) return this.removeEverywhere(key);
    if (this.fields.remove(key.id)) this.isChanged = true;
  }

  /** Moves the value, with its type and bytes, over whatever `to` holds. */
  rename(from: Key, to: Key): void {
    const row = this.find(from);
    if (row === NO_ROW || from.equals(to) || this.refuses(from) || this.refuses(to)) return;
    // A row that is removed loses its name alone.
    this.remove(from);
    this.place(to, row);
  }

  /** Renames top-level fields all at once. Of several that get one name, the last wins. */
  renameAll(moves: readonly (readonly [from: Key, to: Key])[]): void {
    const allowed = moves.filter(([, to]) => !this.refuses(to));
    const winners = new Map(allowed.map(([from, to]) => [to.name, { from, to, row: this.fields.find(from.id) }]));
    for (const [from, to] of allowed) if (!from.equals(to) && this.fields.remove(from.id)) this.isChanged = true;
    for (const { from, to, row } of winners.values()) if (!from.equals(to)) this.place(to, row);
  }

  /** Keeps the top-level fields whose names `keeps` accepts (see `nameTest`), and of the others what the dotted `paths` lead to. */
  retain(keeps: (id: number) => boolean, paths: readonly Key[] = []): void {
    const hasChanged =
      paths.length === 0 ? this.fields.retain(keeps) : retainPaths(this.fields, keeps, paths, this.owner);
    this.isChanged ||= hasChanged;
  }

  /** Whether a write under the name would be ignored: log text must not steer routing or change protocol data. */
  refuses(key: Key): boolean {
    return key.isFromData && (isMark(key) || this.isProtocolData(key));
  }

  /** Gives the name the value of a row, with its type and bytes. */
  place(key: Key, from: number): void {
    if (this.isProtocolData(key)) return writeProtocolData(this, key, from);
    if (key.isPlain && this.fields.find(key.id) === NO_ROW) return moveValue(this.add(key), from);
    const move = findRow(this.fields, key) === NO_ROW ? moveValue : moveValueOver;
    for (const row of this.rowsToWrite(key, true)) move(row, from);
  }

  private removeEverywhere(key: Key): void {
    if (this.refuses(key)) return;
    if (this.isProtocolData(key)) removeProtocolData(this, key);
    if (key.isDotted ? removePath(this.fields, key, this.owner) : this.fields.remove(key.id)) this.isChanged = true;
  }

  private mayReplace(row: number, mode: Mode): boolean {
    if (mode.replaces !== "empty") return mode.replaces === "any";
    const { words } = kernel;
    const isText = (words[row + Row.Kind]! & Kind.Form) <= Kind.Escaped;
    return isText ? words[row + Row.Start] === words[row + Row.End] : replaces(mode, textOf(this.workspace, row));
  }

  /** The row that the name reads, and the others that it means where they hold the same text; else a new one. */
  private rowsToWrite(key: Key, isPath: boolean): number[] {
    const { fields } = this;
    const trails = findTrails(fields, key).filter((trail) => isPath || trail.length === 1);
    if (trails.length === 0) {
      // The path leads nowhere, but may in the earlier values of a key that is repeated.
      if (isPath && key.isDotted) removePath(fields, key, this.owner);
      return [this.add(key)];
    }
    this.isChanged = true;
    return withTwins(fields, trails).map((trail) => editRowAt(fields, trail, this.owner));
  }

  private add(key: Key): number {
    // A failed record must be able to take its marks, however full it is.
    if (this.fields.size >= currentLimits().fields && !this.error) throw limitError("fields", "the record");
    this.isChanged = true;
    return this.fields.append(key.id);
  }

  private skip(key: Key, kind: Kind, start: number, end: number, mode: Mode): void {
    this.onSkippedWrite?.({ key, text: textOf(this.workspace, looseRow(this.workspace, kind, start, end)), mode });
  }

  isProtocolData(key: Key): boolean {
    return key.isSpecial && this.envelope !== undefined && this.envelope.owns(key.name);
  }
}
