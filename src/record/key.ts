import { cached } from "../runtime/cache.js";

const NAME_RULE = /^_*[\u0800-\u9fa5a-zA-Z][\u0800-\u9fa5\p{L}\p{N}_.-]*$/u;
/** No format has to escape these, and MessagePack holds this length in one byte. */
const PLAIN_NAME = /^[\w.:@/-]{1,31}$/;

/** A field's name, with all that can be known about it worked out once. */
export class Key {
  /** Compared before the names are, which settles nearly every comparison. */
  readonly hash: number;
  /** One bit each, for a Bloom filter. */
  readonly lowBit: number;
  readonly highBit: number;
  /** May be a path into nested objects. */
  readonly isDotted: boolean;
  /** May be a mark or protocol data. */
  readonly isSpecial: boolean;
  /** Read from JSON, such a name is not yet the name: it has escapes to undo. */
  readonly hasBackslash: boolean;
  /** Whether an extraction may take this name from the data. */
  readonly followsNameRule: boolean;
  /** A short name of plain ASCII, four bytes to a number, which an encoder writes faster than characters. */
  readonly words: readonly number[] | undefined;

  constructor(
    readonly name: string,
    /** A special name that a rule computed from a record, and so must not write under. */
    readonly isFromData = false,
  ) {
    let hash = 0;
    for (let index = 0; index < name.length; index++) hash = (Math.imul(hash, 31) + name.charCodeAt(index)) | 0;
    this.hash = Math.imul(hash, 0x9e3779b1) >> 1;
    this.lowBit = 1 << ((this.hash >>> 21) % 30);
    this.highBit = 1 << (((this.hash >>> 10) & 0x7ff) % 30);
    this.isDotted = name.includes(".");
    this.isSpecial = name.startsWith("__");
    this.hasBackslash = name.includes("\\");
    this.followsNameRule = NAME_RULE.test(name);
    this.words = PLAIN_NAME.test(name) ? toWords(name) : undefined;
  }

  equals(other: Key): boolean {
    return this.hash === other.hash && this.name === other.name;
  }
}

function toWords(name: string): number[] {
  const words: number[] = [];
  for (let index = 0; index < name.length; index++) {
    words[index >> 2] = (words[index >> 2] ?? 0) | (name.charCodeAt(index) << ((index & 3) * 8));
  }
  return words;
}

export const keyOf = cached((name) => new Key(name), 4096);

export function keyFromData(key: Key): Key {
  return key.isSpecial ? new Key(key.name, true) : key;
}

/** The field that holds a payload which is not an object. */
export const CONTENT = keyOf("content");
export const OUTPUT_MARK = keyOf("__output__");
export const ERROR_MARK = keyOf("__error__");
