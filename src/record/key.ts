import { copyToArena } from "../kernel/arena.js";
import { kernel } from "../kernel/kernel.js";
import { Kind, Name, Register } from "../kernel/layout.js";
import { readText, writeText } from "../kernel/text.js";
import { cached } from "../runtime/cache.js";
import { decodeUtf8, encodeUtf8 } from "../values/utf8.js";

const NAME_RULE = /^_*[\u0800-\u9fa5a-zA-Z][\u0800-\u9fa5\p{L}\p{N}_.-]*$/u;

/** One way to read a dotted name: a member's key, and the name of something inside that member. */
export interface Cut {
  readonly head: Key;
  readonly rest: Key;
}

/** A field's name, with all that can be known about it worked out once. */
export class Key {
  /** May be a path into nested objects. */
  readonly isDotted: boolean;
  /** May be a mark or protocol data. */
  readonly isSpecial: boolean;
  /** Neither of those, and so only ever a top-level field. */
  readonly isPlain: boolean;
  /** Whether an extraction may take this name from the data. */
  readonly followsNameRule: boolean;
  private knownId = 0;
  private namesVersion = 0;
  private knownDots: number[] | undefined = undefined;
  private cuts: Cut[] | undefined = undefined;

  constructor(
    readonly name: string,
    /** A special name that a rule computed from a record, and so must not write under. */
    readonly isFromData = false,
  ) {
    this.isDotted = name.includes(".");
    this.isSpecial = name.startsWith("__");
    this.isPlain = !this.isDotted && !this.isSpecial;
    this.followsNameRule = NAME_RULE.test(name);
  }

  /** What stands for the name in a row. The kernel evicts names, so it must not be kept beyond a record. */
  get id(): number {
    return this.namesVersion === kernel.namesVersion ? this.knownId : this.intern();
  }

  /** Where the name's dots are. */
  get dots(): readonly number[] {
    return (this.knownDots ??= Array.from(this.name.matchAll(/\./g), ({ index }) => index));
  }

  /** The name cut at one of its `dots`, by its number. */
  cutAt(number: number): Cut {
    const dot = this.dots[number]!;
    return ((this.cuts ??= [])[number] ??= {
      head: keyOf(this.name.slice(0, dot)),
      rest: keyOf(this.name.slice(dot + 1)),
    });
  }

  equals(other: Key): boolean {
    return this.name === other.name;
  }

  private intern(): number {
    let start = writeText(this.name);
    let kind: Kind = kernel.words[Register.Kind]!;
    // Surrogates that stand for bytes must find the name that came as those bytes.
    if (kind & Kind.Surrogates && decodeUtf8(encodeUtf8(this.name)) === this.name) {
      [start, kind] = [copyToArena(encodeUtf8(this.name)), Kind.Text];
    }
    this.knownId = kernel.call.intern(start, kernel.words[Register.ArenaTop]!, kind);
    this.namesVersion = kernel.namesVersion;
    kernel.words[Register.ArenaTop] = start;
    return this.knownId;
  }
}

export const keyOf = cached((name) => new Key(name), 4096);

let keysById: (Key | undefined)[] = [];
let keysVersion = 0;

/** The key of a row's name. */
export function keyWithId(id: number): Key {
  return (keysVersion === kernel.namesVersion && id < keysById.length && keysById[id]) || readKey(id);
}

function readKey(id: number): Key {
  if (keysVersion !== kernel.namesVersion) keysById = [];
  keysVersion = kernel.namesVersion;
  const name = nameWithId(id);
  const start = kernel.words[name + Name.Spelling]!;
  const length = kernel.words[name + Name.Length]!;
  const key = keyOf(readText(start, start + Math.abs(length), length < 0 ? Kind.TextTraits : Kind.AnyText));
  while (keysById.length < id) keysById.push(undefined);
  return (keysById[id] = key);
}

/** A test of names that is made once for each. */
export const nameTest = perName<boolean>;

/** A function of names that runs once for each, since records repeat theirs. It takes a name's id. */
export function perName<T extends NonNullable<unknown>>(compute: (key: Key) => T): (id: number) => T {
  let known: (T | undefined)[] = [];
  let version = 0;
  const learn = (id: number) => {
    if (version !== kernel.namesVersion) known = [];
    version = kernel.namesVersion;
    while (known.length < id) known.push(undefined);
    return (known[id] = compute(keyWithId(id)));
  };
  return (id) => (version === kernel.namesVersion && id < known.length ? known[id] : undefined) ?? learn(id);
}

/** The index in `kernel.words` of what the kernel knows of a name. */
export function nameWithId(id: number): number {
  return (kernel.words[Register.NamesStart]! >> 2) + id * Name.Size;
}

export function keyFromData(key: Key): Key {
  return key.isSpecial && !key.isFromData ? new Key(key.name, true) : key;
}

/** The field that holds a payload which is not an object. */
export const CONTENT = keyOf("content");
export const OUTPUT_MARK = keyOf("__output__");
export const ERROR_MARK = keyOf("__error__");
export const PROJECT_MARK = keyOf("__output_project__");
export const LOGSTORE_MARK = keyOf("__output_logstore__");

const MARK_NAMES = new Set([OUTPUT_MARK, ERROR_MARK, PROJECT_MARK, LOGSTORE_MARK].map(({ name }) => name));

export function isMark({ isSpecial, name }: Key): boolean {
  return isSpecial && MARK_NAMES.has(name);
}
