import { arenaMark, releaseArena, reserveArena } from "../kernel/arena.js";
import { kernel } from "../kernel/kernel.js";
import { Register, Row, type Secret } from "../kernel/layout.js";
import type { Value } from "../values/value.js";
import type { Outline } from "./outline.js";
import type { Key } from "./key.js";

/** What can be told of a value without decoding it. */
export const enum Shape {
  Object,
  List,
  Text,
  Null,
  /** A number, a boolean, bytes, a timestamp or an extension type. */
  Other,
}

/** What an object or a list came with that its protocol does not define, as ranges of the request. It outlives an edit. */
export interface UnknownFields {
  /** Beside its key and its value, beside its kind, and beside its children. */
  readonly inEntry: readonly number[];
  readonly inValue: readonly number[];
  readonly inChildren: readonly number[];
}

/** Reads the rows of `Kind.Encoded`, whose values are in the encoding of the request. */
export interface Source {
  /** The value, with its type. */
  value(row: number): Value;
  shapeOf(row: number, outline?: Outline): Shape;
  /** Fills the tape with the members of an object, or with the items of a list, each named `Id.Item`. */
  open(row: number, outline?: Outline): UnknownFields | undefined;
  /** False where the kernel can tell that nothing in the range, which holds values, is a secret. */
  mayHaveSecrets?(start: number, end: number, wanted: Secret): boolean;
  /** The name of a member that the kernel left unread. */
  key?(row: number): Key;
}

/** How far the workspace was filled when a scope began. */
export interface Scope {
  readonly arena: number;
  readonly held: number;
  readonly outerFloor: number;
  readonly outerHeld: number;
}

/** What the records of one request share, beside the kernel's memory. */
export class Workspace {
  source!: Source;
  /** The list whose rows the names' `Position`s point into. */
  indexed: object | undefined = undefined;
  /** What rows refer to that cannot be bytes. Place 0 stands for nothing. */
  private readonly held: unknown[] = [undefined];
  private heldCount = 1;
  /** The rows below this belong to an outer scope, and must not refer to anything that this one releases. */
  private floor = 0;
  private firstHeld = 1;

  /** `keepsTypes` writes numbers, booleans, lists and dicts as such (`types: keep`), and not as text. */
  constructor(readonly keepsTypes = false) {}

  /** Gives the place by which a row can refer to `thing`. */
  hold(thing: unknown): number {
    this.held[this.heldCount] = thing;
    return this.heldCount++;
  }

  heldAt<T>(place: number): T {
    return this.held[place] as T;
  }

  /** What was remembered for the row. */
  memoOf<T>(row: number): T | undefined {
    return this.held[kernel.words[row + Row.Memo]!] as T | undefined;
  }

  /** Whether the row's memo was made in this scope. */
  isInScope(row: number): boolean {
    return kernel.words[row + Row.Memo]! >= this.firstHeld;
  }

  remember(row: number, memo: unknown): void {
    if (row << 2 >= this.floor) kernel.words[row + Row.Memo] = this.hold(memo);
  }

  /** A row, or the first of several, that belongs to no list. */
  newRow(count = 1): number {
    const start = (reserveArena((count + 1) * Row.Size * 4) + 3) & ~3;
    kernel.words[Register.ArenaTop] = start + count * Row.Size * 4;
    return start >> 2;
  }

  /** Releases all rows and text. */
  clear(): void {
    releaseArena(0);
    this.heldCount = this.firstHeld = 1;
    this.floor = 0;
  }

  /** Begins work on one part of a split, or on one record among others that wait. */
  beginScope(): Scope {
    const scope = { arena: arenaMark(), held: this.heldCount, outerFloor: this.floor, outerHeld: this.firstHeld };
    this.floor = scope.arena;
    this.firstHeld = scope.held;
    return scope;
  }

  /** Releases what was made in the scope, unless a record that waits still needs it. */
  endScope({ arena, held, outerFloor, outerHeld }: Scope, isStillNeeded: boolean): void {
    this.floor = outerFloor;
    this.firstHeld = outerHeld;
    if (isStillNeeded) return;
    releaseArena(arena);
    this.heldCount = held;
  }
}
