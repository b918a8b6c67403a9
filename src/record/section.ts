import { type FieldList, NO_ROW } from "./field-list.js";
import type { Key } from "./key.js";
import { findRow, removePath } from "./path.js";
import { textOf } from "./row-values.js";
import { moveValue } from "./row-writes.js";
import { type Nesting, rowsToSet, setText } from "./section-writes.js";

/** Rules that give each record a tag of its own must not fill the memory with what no record shares. */
const MOST_REMEMBERED = 1000;

/** Changes rows in place, as their `owner`, and tells whether it did. It must do the same each time it gets the same. */
export type Edit = (values: FieldList, owner: object) => boolean;

/** How a codec describes a section. */
export interface SectionSource {
  /** Stands before a key in the name that rules use. Empty where rules have no names for its values. */
  readonly prefix: string;
  /** Many records have this same `Section`, so what is worked out of it is kept. */
  readonly isShared: boolean;
  /** Without this, a new name is a top-level key, and rules read and write only text. */
  readonly nesting?: Nesting;
  /** A new list of its values as they came. */
  read(): FieldList;
}

/**
 * Named values that travel with a record, such as its resource's attributes. It never changes: an edit gives another.
 * That holds the edits and no list, so a shared one outlives the record that made it and serves the next one too.
 */
export class Section {
  private texts: Map<string, string | undefined> | undefined = undefined;
  private successors: Map<string, Section> | undefined = undefined;

  constructor(
    readonly source: SectionSource,
    private readonly edits: readonly Edit[] = [],
    /** Of a shared section: equal where it was edited alike, and empty where it is as it came. */
    readonly history = "",
  ) {}

  get isEdited(): boolean {
    return this.edits.length > 0;
  }

  /** A new list of its values, which holds as long as the record's rows. */
  values(owner: object = {}): FieldList {
    const values = this.source.read();
    for (const edit of this.edits) edit(values, owner);
    return values;
  }

  text(key: Key): string | undefined {
    if (this.texts?.has(key.name)) return this.texts.get(key.name);
    const values = this.values();
    const row = findRow(values, key);
    const text = row === NO_ROW ? undefined : (textOf(values.workspace, row) ?? undefined);
    if (this.source.isShared) remember((this.texts ??= new Map<string, string | undefined>()), key.name, text);
    return text;
  }

  withText(key: Key, text: string): Section {
    const step = JSON.stringify([key.name, text]);
    const edit: Edit = (values, owner) => {
      setText(values, key, text, owner);
      return true;
    };
    return this.successor(step, () => this.edited(step, edit));
  }

  /** With the value of a row, which must last as long as the record. So this is not for a section that is shared. */
  withValue(key: Key, from: number): Section {
    return this.edited("", (values, owner) => {
      for (const row of rowsToSet(values, key, this.source.nesting, owner)) moveValue(row, from);
      return true;
    });
  }

  without(key: Key): Section {
    return this.after(JSON.stringify([key.name]), (values, owner) => removePath(values, key, owner));
  }

  /** This same section where the edit changes nothing. `step` tells the edit from any other. */
  after(step: string, edit: Edit): Section {
    return this.successor(step, () => {
      const owner = {};
      return edit(this.values(owner), owner) ? this.edited(step, edit) : this;
    });
  }

  private edited(step: string, edit: Edit): Section {
    return new Section(this.source, [...this.edits, edit], this.history + step);
  }

  private successor(step: string, make: () => Section): Section {
    if (!this.source.isShared) return make();
    return this.successors?.get(step) ?? remember((this.successors ??= new Map<string, Section>()), step, make());
  }
}

function remember<T>(known: Map<string, T>, key: string, value: T): T {
  if (known.size >= MOST_REMEMBERED) known.clear();
  known.set(key, value);
  return value;
}
