import { tapeEnd } from "../kernel/arena.js";
import { kernel } from "../kernel/kernel.js";
import { Id, Kind, Name, NameTrait, Register, Row } from "../kernel/layout.js";
import { readText } from "../kernel/text.js";
import { nameAt } from "../values/json/parse.js";
import { type Key, keyOf, keyWithId, nameWithId } from "./key.js";
import type { UnknownFields, Workspace } from "./workspace.js";

/** What `find` gives for a name that is not there. */
export const NO_ROW = 0;

/** Room for the fields that rules usually add. */
const SPARE_ROWS = 16;
/** For a list without the kernel's index, to build one of its own costs as much as this many searches. */
const SEARCHES_BEFORE_INDEX = 32;

/**
 * The fields of a record or of an object inside it, as rows in the arena. A row is the index of its first word in
 * `kernel.words`, and holds until the next `append`. Of rows with one name the last counts, as in Python's `json`.
 */
export class FieldList {
  /** The `NameTrait`s of any name that the list was made with. */
  traits = 0;
  /** Its rows are the items of a list, which have no names to be found by. */
  isList = false;
  /** For JSON inside text: the rows as they were read, so that only what differs is written anew. */
  original: { readonly start: number; readonly rows: FieldList } | undefined = undefined;
  unknownFields: UnknownFields | undefined = undefined;
  /** The members whose keys are no strings in the request: by the name's id, the range that each came in. */
  otherKeys: Map<number, readonly [start: number, end: number]> | undefined = undefined;
  /** Who may change an object's list in place. Anyone else copies it first. */
  owner: object | undefined = undefined;
  /** For paths: the lengths of the objects' names, and how many words of rows they cover. */
  objectNames: { readonly lengths: Set<number>; covered: number } | undefined = undefined;
  private searches = 0;
  /** What `otherPart` has found beyond the repeats of a row, until the rows move or are linked anew. */
  private otherParts: Map<number, number> | undefined = undefined;
  private ownIndex: Map<number, number> | undefined = undefined;

  private constructor(
    readonly workspace: Workspace,
    public first: number,
    /** The rows from `first` up to here are in use; those with no name were removed. */
    public end: number,
    private limit: number,
    public size: number,
  ) {}

  /** Takes the rows of the tape from `row` on, and adds `kind` to each. A record's own fields are `isIndexed`. */
  static ofTape(workspace: Workspace, row: number, kind: Kind, isIndexed: boolean): FieldList {
    const count = (tapeEnd() - row) / Row.Size;
    const capacity = isIndexed ? count + SPARE_ROWS : count;
    const first = kernel.call.adoptRows(row << 2, count, capacity, slotOf(isIndexed), kind) >> 2;
    const list = new FieldList(workspace, first, first + count * Row.Size, first + capacity * Row.Size, count);
    list.noteLinks(isIndexed);
    if (list.traits & NameTrait.Unread) list.readNames(isIndexed);
    return list;
  }

  /** The same for the items of a list. */
  static ofItems(workspace: Workspace, row: number, kind: Kind): FieldList {
    const count = (tapeEnd() - row) / Row.Size;
    const list = FieldList.ofRows(workspace, row, count, count, 0);
    const { words } = kernel;
    for (let item = list.first; item < list.end; item += Row.Size) {
      words[item + Row.Name] = Id.Item;
      words[item + Row.Kind]! |= kind;
    }
    list.isList = true;
    return list;
  }

  private static ofRows(workspace: Workspace, row: number, count: number, size: number, spare: number): FieldList {
    const first = kernel.call.copyRows(row << 2, count, count + spare) >> 2;
    return new FieldList(workspace, first, first + count * Row.Size, first + (count + spare) * Row.Size, size);
  }

  copy(spare = SPARE_ROWS): FieldList {
    const copy = FieldList.ofRows(this.workspace, this.first, this.count, this.size, spare);
    copy.isList = this.isList;
    copy.unknownFields = this.unknownFields;
    copy.otherKeys = this.otherKeys;
    return copy;
  }

  /** A copy that has the index at once. */
  indexedCopy(): FieldList {
    const { count } = this;
    const first = kernel.call.adoptRows(this.first << 2, count, count + SPARE_ROWS, Name.Position, Kind.Text) >> 2;
    const end = first + count * Row.Size;
    const copy = new FieldList(this.workspace, first, end, end + SPARE_ROWS * Row.Size, this.size);
    copy.noteLinks(true);
    return copy;
  }

  /** Makes this the list in which the kernel's names know their rows, so that finding one takes no search. */
  takeIndex(): void {
    if (this.workspace.indexed !== this) this.link(true, Kind.Text);
  }

  /** The last row of the name. */
  find(id: number): number {
    if (this.workspace.indexed !== this) return this.search(id);
    const { words } = kernel;
    const row = this.first + words[nameWithId(id) + Name.Position]! * Row.Size;
    return row < this.end && words[row + Row.Name] === id ? row : NO_ROW;
  }

  /** The row of the same name before this one. */
  earlier(row: number): number {
    const distance = kernel.words[row + Row.Link]!;
    return distance === 0 ? NO_ROW : row - distance;
  }

  /** Where OTLP's body and attributes both have the name of `last`, the last row of it in the other of the two. */
  otherPart(last: number): number {
    let row = this.earlier(last);
    if (row === NO_ROW || isOtherPart(row, last)) return row;
    // Many dotted names can start with a key that repeats, and each would pass all its repeats again.
    const known = (this.otherParts ??= new Map<number, number>());
    if (known.has(last)) return known.get(last)!;
    while (row !== NO_ROW && !isOtherPart(row, last)) row = this.earlier(row);
    known.set(last, row);
    return row;
  }

  /** Adds a row with no value yet, for a name that the list does not have. */
  append(id: number): number {
    if (this.end === this.limit) this.grow();
    const { words } = kernel;
    const row = this.end;
    words[row + Row.Name] = id;
    words[row + Row.Kind] = words[row + Row.Link] = 0;
    if (this.workspace.indexed === this) words[nameWithId(id) + Name.Position] = (row - this.first) / Row.Size;
    this.ownIndex?.set(id, row - this.first);
    this.end += Row.Size;
    this.size++;
    return row;
  }

  /** Adds a row of the same name with no value yet, which `later` hides. The rows move, but stay readable where they were. */
  insertBefore(later: number): number {
    const offset = later - this.first;
    this.grow();
    const row = this.first + offset;
    kernel.words.copyWithin(row + Row.Size, row, this.end);
    this.end += Row.Size;
    this.size++;
    this.ownIndex = this.objectNames = undefined;
    this.link(this.workspace.indexed === this, Kind.Text);
    return row;
  }

  /** Appends what `appendNewRows` can of the rows, while it has fewer than `most`. Gives the first that it left. */
  appendNew(row: number, end: number, most: number): number {
    if (this.workspace.indexed !== this) return row;
    const limit = Math.min(this.limit, this.end + (most - this.size) * Row.Size);
    const left = kernel.call.appendNewRows(row << 2, end << 2, this.first << 2, this.end << 2, limit << 2) >> 2;
    this.end += left - row;
    this.size += (left - row) / Row.Size;
    this.ownIndex = undefined;
    return left;
  }

  /** Gives a row a name that the list does not have, and leaves it where it stands. */
  renameInPlace(row: number, id: number): void {
    const { words } = kernel;
    words[row + Row.Name] = id;
    words[row + Row.Kind] = (words[row + Row.Kind]! & ~(Kind.JsonMember | Kind.EncodedMember)) | Kind.Renamed;
    this.ownIndex = this.objectNames = undefined;
    this.link(this.workspace.indexed === this, Kind.Text);
  }

  /** Removes every row of the name. Whether there was one. */
  remove(id: number): boolean {
    const last = this.find(id);
    for (let row = last; row !== NO_ROW; row = this.earlier(row)) this.removeRow(row);
    this.ownIndex?.delete(id);
    return last !== NO_ROW;
  }

  /** Removes just this row, whose value stays readable. An earlier one of its name can no longer be found. */
  removeRow(row: number): void {
    kernel.words[row + Row.Name] = Id.None;
    this.size--;
  }

  /**
   * Of a name that one object repeats, removes all but the last, where a masked value would otherwise live on.
   * An attribute is no repeat of a member of the body. Whether any was removed.
   */
  removeRepeats(last: number): boolean {
    const { words } = kernel;
    const { size } = this;
    let other = NO_ROW;
    for (let row = this.earlier(last); row !== NO_ROW; row = this.earlier(row)) {
      if (isOtherPart(row, last) && other === NO_ROW) other = row;
      else this.removeRow(row);
    }
    words[last + Row.Link] = other === NO_ROW ? 0 : last - other;
    if (other !== NO_ROW) words[other + Row.Link] = 0;
    return this.size < size;
  }

  /** Keeps the rows that `keeps` accepts, which may change them. Whether any was removed. */
  retain(keeps: (id: number, row: number) => boolean): boolean {
    const { size } = this;
    let hasRepeats = false;
    for (let row = this.first; row < this.end; row += Row.Size) {
      const id = kernel.words[row + Row.Name]!;
      if (id === Id.None) continue;
      hasRepeats ||= kernel.words[row + Row.Link] !== 0;
      if (!keeps(id, row)) this.removeRow(row);
    }
    this.ownIndex = undefined;
    if (hasRepeats) this.link(this.workspace.indexed === this, Kind.Text);
    return this.size < size;
  }

  /** Takes copies of these rows, which may be any, in place of its own. */
  replaceRows(rows: readonly number[]): void {
    const capacity = rows.length + SPARE_ROWS;
    this.first = this.end = kernel.call.copyRows(this.first << 2, 0, capacity) >> 2;
    this.limit = this.first + capacity * Row.Size;
    for (const row of rows) {
      kernel.words.copyWithin(this.end, row, row + Row.Size);
      this.end += Row.Size;
    }
    this.size = rows.length;
    this.ownIndex = this.objectNames = undefined;
    this.link(this.workspace.indexed === this, Kind.Text);
  }

  /** The rows that are in use, in order. */
  rows(): number[] {
    const rows: number[] = [];
    for (let row = this.first; row < this.end; row += Row.Size) if (kernel.words[row + Row.Name]) rows.push(row);
    return rows;
  }

  private get count(): number {
    return (this.end - this.first) / Row.Size;
  }

  private link(isIndexed: boolean, kind: Kind): void {
    kernel.call.linkRows(this.first << 2, this.count, slotOf(isIndexed), kind);
    this.noteLinks(isIndexed);
  }

  private noteLinks(isIndexed: boolean): void {
    this.traits = kernel.words[Register.Traits]!;
    this.otherParts = undefined;
    if (isIndexed) this.workspace.indexed = this;
  }

  private readNames(isIndexed: boolean): void {
    for (const row of this.rows()) {
      if (kernel.words[row + Row.Name] !== Id.Unread) continue;
      const isJson = kernel.words[row + Row.Kind]! & Kind.JsonMember;
      const { id } = isJson ? unreadJsonKey(row) : this.workspace.source.key!(row);
      kernel.words[row + Row.Name] = id;
      const member = [kernel.words[row + Row.MemberStart]!, kernel.words[row + Row.MemberEnd]!] as const;
      if (!isJson) (this.otherKeys ??= new Map()).set(id, member);
    }
    this.link(isIndexed, Kind.Text);
  }

  private search(id: number): number {
    const { words } = kernel;
    if (this.searches++ >= SEARCHES_BEFORE_INDEX) {
      this.ownIndex ??= new Map(this.rows().map((row) => [words[row + Row.Name]!, row - this.first]));
      const offset = this.ownIndex.get(id);
      return offset === undefined || words[this.first + offset + Row.Name] !== id ? NO_ROW : this.first + offset;
    }
    for (let row = this.end - Row.Size; row >= this.first; row -= Row.Size)
      if (words[row + Row.Name] === id) return row;
    return NO_ROW;
  }

  private grow(): void {
    const { count } = this;
    const capacity = 2 * count + SPARE_ROWS;
    const first = kernel.call.copyRows(this.first << 2, count, capacity) >> 2;
    this.first = first;
    this.end = first + count * Row.Size;
    this.limit = first + capacity * Row.Size;
    this.otherParts = undefined;
  }
}

function isOtherPart(one: number, other: number): boolean {
  return ((kernel.words[one + Row.Kind]! ^ kernel.words[other + Row.Kind]!) & Kind.Attribute) !== 0;
}

function slotOf(isIndexed: boolean): Name {
  return isIndexed ? Name.Position : Name.OtherPosition;
}

/** The name of a member of JSON for which the kernel gave `Id.Unread`: one with the escape of a lone surrogate. */
export function unreadJsonKey(row: number): Key {
  const { words } = kernel;
  return keyOf(nameAt(readText(words[row + Row.MemberStart]!, words[row + Row.Start]!, Kind.AnyText), 0));
}

export function keyOfRow(row: number): Key {
  return keyWithId(kernel.words[row + Row.Name]!);
}
