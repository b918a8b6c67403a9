// Where one whole path leads in a record. Unlike a dotted name, it also leads into lists and into JSON inside text.
import { kernel } from "../kernel/kernel.js";
import { Row } from "../kernel/layout.js";
import { Container } from "./container.js";
import { type FieldList, keyOfRow } from "./field-list.js";
import type { Key } from "./key.js";
import { compilePathPatterns, type PathState } from "./path-pattern.js";

export class Path {
  /** Of the pattern that matches just this path. */
  readonly start: PathState;

  constructor(
    /** Its dotted spelling. */
    readonly key: Key,
    /** The keys to make where they are missing. */
    readonly keys: readonly string[] = key.name.split("."),
  ) {
    this.start = compilePathPatterns([key.name.replaceAll("*", "\\*")]);
  }
}

/** A value whose dotted spelling is the path, or the start of it. */
export class Place {
  /** Where it has been opened. */
  inside: Container | undefined = undefined;
  /** Whether `v()` can read it, since only objects lie on the way. */
  readonly isReadable: boolean;
  private readonly offset: number;

  constructor(
    readonly container: Container,
    row: number,
    readonly parent: Place | undefined,
    /** Of its spelling. */
    readonly length: number,
  ) {
    this.offset = row - container.children.first;
    this.isReadable = (parent?.isReadable ?? true) && !container.children.isList && !container.isInText;
  }

  get row(): number {
    return this.container.children.first + this.offset;
  }

  /** The row of the record's field that it lies in. */
  get fieldRow(): number {
    return this.parent?.fieldRow ?? this.row;
  }
}

/** The places of one path in one record, each list in the order in which `v()` would try them. */
export class Places {
  readonly top: Container;
  readonly ends: Place[] = [];
  readonly onTheWay: Place[] = [];

  constructor(fields: FieldList, path: Path) {
    this.top = Container.of(fields);
    this.search(this.top, path.start, undefined);
    this.ends.sort((one, other) => Number(other.isReadable) - Number(one.isReadable));
  }

  /** Saves the containers whose rows were written, and those around them. Every key on the path loses its repeats. */
  save(written: readonly Container[]): void {
    const changed = new Set(written);
    for (const { container, row } of [...this.onTheWay, ...this.ends]) {
      const { children } = container;
      if (!children.isList && children.removeRepeats(children.find(kernel.words[row + Row.Name]!)))
        changed.add(container);
    }
    // Each place comes before those inside it.
    for (const { container, inside } of this.onTheWay.toReversed()) {
      if (!inside || !changed.has(inside)) continue;
      inside.save();
      changed.add(container);
    }
    this.top.save();
  }

  private search(container: Container, outer: PathState, parent: Place | undefined): void {
    const found: [Place, PathState][] = [];
    container.eachThatCounts((row, index) => {
      const state = outer.at(row, index);
      if (!state.isMatch && !state.goesDeeper) return;
      const { length } = container.children.isList ? String(index) : keyOfRow(row).name;
      // A member of OTLP's body, which is read first, comes after the attribute of its name.
      found.unshift([new Place(container, row, parent, (parent ? parent.length + 1 : 0) + length), state]);
    });
    for (const [place, { isMatch }] of found) if (isMatch) this.ends.push(place);
    for (const [place, state] of found.sort(([one], [other]) => one.length - other.length)) {
      if (state.isMatch) continue;
      this.onTheWay.push(place);
      place.inside = container.open(place.row);
      if (place.inside) this.search(place.inside, state, place);
    }
  }
}
