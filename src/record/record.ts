import { JsonText } from "../values/json/text.js";
import { limitError, currentLimits } from "../runtime/limits.js";
import { checkedSize } from "../values/size.js";
import { toText } from "../values/text.js";
import { Opaque, type Value } from "../values/value.js";
import type { Envelope, EnvelopeChanges } from "./envelope.js";
import { Field } from "./field.js";
import { FieldList } from "./field-list.js";
import { ERROR_MARK, type Key, keyFromData, OUTPUT_MARK } from "./key.js";
import { type Mode, MODES, replaces } from "./mode.js";
import { follow, prune, rebuild, type Trail } from "./path.js";
import { reportRefusal } from "./refusals.js";

/** Why the rules failed on a record, and where. `message` can quote the record; the rest never does. */
export interface RecordError {
  readonly message: string;
  readonly line: number;
  readonly column: number;
}

/** One log record: a small set of changes over the bytes that it came in. */
export class LogRecord {
  /** False while the fields are as they came, so that an encoder can copy them whole. */
  isChanged = false;
  envelopeChanges: EnvelopeChanges | undefined = undefined;
  /** The route that `e_output` chose. */
  output: string | undefined = undefined;
  error: RecordError | undefined = undefined;
  /** Whether numbers, booleans, lists and dicts are written as such (`types: keep`), or as text. */
  keepsTypes = false;

  private constructor(
    private readonly list: FieldList,
    /** Which record of its batch this is, or was split from. */
    readonly position: number,
    readonly envelope: Envelope | undefined,
  ) {}

  static received(fields: Field[], position: number, envelope?: Envelope): LogRecord {
    return new LogRecord(FieldList.of(fields), position, envelope);
  }

  /** The top-level fields, without protocol data. */
  get fields(): readonly Field[] {
    return this.list.all;
  }

  copy(): LogRecord {
    const copy = new LogRecord(this.list.copy(), this.position, this.envelope);
    copy.isChanged = this.isChanged;
    copy.envelopeChanges = this.envelopeChanges;
    copy.keepsTypes = this.keepsTypes;
    return copy;
  }

  /** A name is protocol data, else an exact key, else a dotted path. */
  get(key: Key): Field | undefined {
    const text = this.isProtocolData(key) ? this.protocolData(key) : undefined;
    if (text !== undefined) return Field.holding(key, text);
    const position = this.list.find(key);
    return position === -1 ? this.trail(key)?.at(-1) : this.list.at(position);
  }

  has(key: Key): boolean {
    return this.get(key) !== undefined;
  }

  /** The field as `v()` reads it: null where it is missing or null. */
  text(key: Key): string | null {
    return this.get(key)?.text() ?? null;
  }

  /** The one place that writes a field. `None` writes nothing. */
  write(key: Key, value: Value, mode: Mode = MODES.overwrite): void {
    if (value === null || this.refuses(key)) return reportRefusal(this, key, value, mode);
    const written = typeof value === "string" ? value : this.toWritten(value);
    if (written === "" && mode.skipsEmpty) return reportRefusal(this, key, written, mode);
    // No mode refuses a field that is missing.
    if (!key.isSpecial && !key.isDotted && this.list.find(key) === -1) return this.add(Field.holding(key, written));
    const existing = mode.replaces === "any" ? undefined : this.get(key);
    if (existing && !replaces(mode, existing.text())) return reportRefusal(this, key, written, mode);
    this.place(key, written);
  }

  /** A write under a name that came from the data. */
  extract(key: Key, value: Value, mode: Mode): void {
    if (this.isGuarded(key)) reportRefusal(this, keyFromData(key), value, mode);
    else this.write(key, value, mode);
  }

  remove(key: Key): void {
    if (this.refuses(key)) return;
    if (this.isProtocolData(key) && this.protocolData(key) !== undefined) this.changeEnvelope(key, null);
    if (this.list.remove(key)) this.isChanged = true;
    // Every field that the name can mean goes: after a drop, `v()` of that name reads nothing.
    for (let trail = this.trail(key); trail; trail = this.trail(key)) this.replaceAt(trail, undefined);
  }

  /** Moves the value, with its type and bytes, over whatever `to` holds. */
  rename(from: Key, to: Key): void {
    const field = this.get(from);
    if (!field || from.equals(to) || this.refuses(from) || this.refuses(to)) return;
    this.remove(from);
    this.place(to, field);
  }

  /** Keeps the top-level fields that `keeps` accepts, and of the others what the dotted `paths` lead to. */
  retain(keeps: (field: Field) => boolean, paths: readonly Key[] = []): void {
    const trails = paths.map((key) => this.trail(key)).filter((trail) => trail !== undefined);
    const kept: Field[] = [];
    for (const field of this.fields) {
      if (keeps(field)) {
        kept.push(field);
      } else if (trails.length > 0) {
        const through = trails.filter(([top]) => top === field);
        if (through.length > 0) kept.push(prune(field, through));
      }
    }
    if (trails.length === 0 && kept.length === this.fields.length) return;
    this.list.reset(kept);
    this.isChanged = true;
  }

  private toWritten(value: NonNullable<Value>): NonNullable<Value> {
    if (typeof value === "number" && !this.keepsTypes) return String(value);
    if (value instanceof JsonText) return value;
    if (!this.keepsTypes || !isData(value)) return toText(value);
    checkedSize(value);
    return value;
  }

  private place(key: Key, content: NonNullable<Value> | Field): void {
    if (this.isProtocolData(key)) {
      return this.changeEnvelope(key, content instanceof Field ? content.text() : toText(content));
    }
    const position = this.list.find(key);
    if (position !== -1) {
      this.list.replace(position, succeed(this.list.at(position), content));
      this.isChanged = true;
      return;
    }
    const trail = this.trail(key);
    if (trail) this.replaceAt(trail, succeed(trail.at(-1)!, content));
    else this.add(content instanceof Field ? content.renamed(key) : Field.holding(key, content));
  }

  private add(field: Field): void {
    // A failed record must be able to take its marks, however full it is.
    if (this.list.size >= currentLimits().fields && !this.error) throw limitError("fields", "the record");
    this.list.append(field);
    this.isChanged = true;
  }

  private trail(key: Key): Trail | undefined {
    return key.isDotted ? follow(this.list, key) : undefined;
  }

  private replaceAt(trail: Trail, replacement: Field | undefined): void {
    this.list.replace(this.list.find(trail[0].key), rebuild(trail, replacement));
    this.isChanged = true;
  }

  private isProtocolData(key: Key): boolean {
    return key.isSpecial && this.envelope !== undefined && this.envelope.owns(key.name);
  }

  /** Only a rule's own text may name these: log text must not steer routing or change protocol data. */
  private isGuarded(key: Key): boolean {
    return key.isSpecial && (key.equals(OUTPUT_MARK) || key.equals(ERROR_MARK) || this.isProtocolData(key));
  }

  /** Whether a write under the name would be ignored, because the data chose it. */
  refuses(key: Key): boolean {
    return key.isFromData && this.isGuarded(key);
  }

  private protocolData({ name }: Key): string | undefined {
    const changed = this.envelopeChanges?.get(name);
    return changed === undefined ? this.envelope!.read(name) : (changed ?? undefined);
  }

  private changeEnvelope({ name }: Key, text: string | null): void {
    if (text !== null) this.envelope!.validate(name, text);
    this.envelopeChanges = new Map(this.envelopeChanges).set(name, text);
  }
}

function isData(value: Value): boolean {
  return !(value instanceof Uint8Array || value instanceof Opaque);
}

/** The field that takes the place of `old`. */
function succeed(old: Field, content: NonNullable<Value> | Field): Field {
  return content instanceof Field ? content.renamed(old.key) : Field.holding(old.key, content, old.start);
}
