import { nextSibling, tapeStart } from "../../../kernel/arena.js";
import { Ascii } from "../../../kernel/ascii.js";
import { kernel } from "../../../kernel/kernel.js";
import { Id, Kind, Row } from "../../../kernel/layout.js";
import { tokenValue } from "../../../record/json-tokens.js";
import { type Key, keyOf, keyWithId } from "../../../record/key.js";
import type { Mode } from "../../../record/mode.js";
import type { LogRecord } from "../../../record/record.js";
import { tryParseJson } from "../../../values/json/parse.js";
import { scanDocument } from "../../../values/json/scan.js";
import type { Span } from "../../../values/span.js";
import { toText } from "../../../values/text.js";
import { isDict, type Value } from "../../../values/value.js";
import { Layout, type Naming, type Place, type Target } from "./layout.js";
import { leafWriter, usesOwnNames } from "./own-names.js";

export interface Expansion extends Naming {
  /** The level whose containers are leaves; the members of the top one are at level 1. */
  readonly depth: number;
  readonly opensArrays: boolean;
  /** Told by `findInValue` of each leaf, with its field. */
  readonly onLeaf?: (key: Key, value: NonNullable<Value>) => void;
}

/** Finds the leaves of a document and the fields that they go to, and then writes them. */
export class Expander {
  private layout: Layout;
  private round = 0;
  private readonly found: Target[] = [];
  private count = 0;

  constructor(private readonly expansion: Expansion) {
    this.layout = new Layout(expansion);
  }

  findInValue(document: Value): void {
    this.walk(document, this.begin(), 0);
  }

  /** As `findInValue` of the parsed text, but the leaves stay ranges. Text that is not JSON has none. */
  findInText(json: Span): void {
    this.findInScanned(json, this.scan(json));
  }

  /** Gives the function that finds the leaves of a text and writes them, in the quickest way that the names allow. */
  textWriter(mode: Mode, source: Key): (record: LogRecord, json: Span) => void {
    const writeLeaves = usesOwnNames(this.expansion) ? leafWriter(this.expansion.depth, mode, source) : undefined;
    return (record, json) => {
      const isOnTape = this.scan(json);
      if (isOnTape && writeLeaves?.(record)) return;
      this.findInScanned(json, isOnTape);
      this.write(record, mode, source);
    };
  }

  get hasFoundAny(): boolean {
    return this.count > 0;
  }

  hasFound(key: Key): boolean {
    return this.found.slice(0, this.count).some((target) => target.key.equals(key));
  }

  /** `respell` changes each leaf that is a string. */
  write(record: LogRecord, mode: Mode, source: Key, respell?: (text: string) => string): void {
    for (let index = 0; index < this.count; index++) {
      const target = this.found[index]!;
      const { key, kind, start, end } = target;
      if (target.value === undefined && (kind & Kind.Form) === Kind.Text && !respell) {
        record.writeRange(key, kind, start, end, mode, source);
        continue;
      }
      const isString = target.value === undefined ? (kind & Kind.Form) !== Kind.Json : typeof target.value === "string";
      const value = target.value ?? tokenValue(record, kind, start, end);
      // It can be a slice of a long text, and would keep all that in memory.
      target.value = undefined;
      record.write(key, respell && isString ? respell(toText(value!)) : value, mode, source);
    }
  }

  private scan({ start, end, kind }: Span): boolean {
    return !(kind & Kind.Surrogates) && scanDocument(start, end, this.expansion.depth, 1);
  }

  private findInScanned(json: Span, isOnTape: boolean): void {
    const root = this.begin();
    const needsParsing = isOnTape ? !this.visit(tapeStart(), root, 0) : json.kind & Kind.Surrogates;
    if (needsParsing) this.findInValue(tryParseJson(json.text()) ?? null);
  }

  private begin(): Place {
    if (this.layout.isOvergrown) this.layout = new Layout(this.expansion);
    this.round++;
    this.count = 0;
    return this.layout.root;
  }

  private walk(value: Value, place: Place, level: number): void {
    const { depth, opensArrays } = this.expansion;
    if (level < depth && isDict(value)) {
      let previous: Place | undefined;
      for (const [name, member] of value) {
        previous = this.layout.member(place, keyOf(String(name)), previous);
        this.walk(member, previous, level + 1);
      }
    } else if (level < depth && opensArrays && Array.isArray(value)) {
      for (let index = 0; index < value.length; index++) {
        const element = this.layout.element(place, index);
        if (element) this.walk(value[index]!, element, level + 1);
      }
    } else if (value !== null) {
      const target = this.collect(place, isDict(value) || Array.isArray(value));
      if (!target) return;
      target.value = value;
      this.expansion.onLeaf?.(target.key, value);
    }
  }

  /**
   * The same for a row of the tape. False where only a parsed tree will do: the later of two members of one name
   * replaces all that was under the earlier.
   */
  private visit(row: number, place: Place, level: number): boolean {
    const kind = kernel.words[row + Row.Kind]!;
    const start = kernel.words[row + Row.Start]!;
    let isContainer = false;
    if (kind === Kind.Json) {
      const first = kernel.bytes[start];
      isContainer = first === Ascii.OpenBrace || first === Ascii.OpenBracket;
      if (first === Ascii.LowerN) return true;
      if (level < this.expansion.depth) {
        if (first === Ascii.OpenBrace) return this.visitMembers(row, place, level + 1);
        if (first === Ascii.OpenBracket && this.expansion.opensArrays) return this.visitItems(row, place, level + 1);
      }
    }
    const target = this.collect(place, isContainer);
    if (!target) return true;
    target.value = undefined;
    target.kind = kind;
    target.start = start;
    target.end = kernel.words[row + Row.End]!;
    return true;
  }

  private visitMembers(object: number, place: Place, level: number): boolean {
    const after = nextSibling(object);
    let member: Place | undefined;
    for (let row = object + Row.Size; row < after; row = nextSibling(row)) {
      const id = kernel.words[row + Row.Name]!;
      if (id === Id.Unread) return false;
      const guess: Place | undefined = member ? member.next : place.first;
      member = guess?.key.id === id ? guess : this.layout.member(place, keyWithId(id), member);
      if (member.round === this.round) return false;
      member.round = this.round;
      if (!this.visit(row, member, level)) return false;
    }
    return true;
  }

  private visitItems(list: number, place: Place, level: number): boolean {
    const after = nextSibling(list);
    for (let row = list + Row.Size, index = 0; row < after; row = nextSibling(row)) {
      const element = this.layout.element(place, index++);
      if (element && !this.visit(row, element, level)) return false;
    }
    return true;
  }

  private collect(place: Place, isContainer: boolean): Target | null {
    const target = this.layout.targetOf(place, isContainer);
    if (!target || target.round === this.round) return target;
    target.round = this.round;
    return (this.found[this.count++] = target);
  }
}
