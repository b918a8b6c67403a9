// Turns what the kernel finds in one text into the replacements to make in it.
import { createHmac } from "node:crypto";
import { keepTape, tapeEnd, tapeStart } from "../../kernel/arena.js";
import { Ascii } from "../../kernel/ascii.js";
import { kernel } from "../../kernel/kernel.js";
import { Id, Kind, Register, Row, type Secret } from "../../kernel/layout.js";
import { readText } from "../../kernel/text.js";
import { nameTest } from "../../record/key.js";
import type { Splice } from "../../record/text-splices.js";
import type { Pattern } from "../../values/regex/pattern.js";
import type { Span } from "../../values/span.js";
import { isSecretName, keysToFind } from "./keys.js";

const HASH_DIGITS = 16;

/** The hashes that all calls have put into each `Detector.subject`. Their shape alone would let a real secret pass. */
const hashesIn = new WeakMap<object, Set<string>>();

/** A secret, as a range of the text without its escapes. */
interface Finding {
  readonly start: number;
  end: number;
  /** What must stand around its replacement, where it is a JSON value that is no string. */
  readonly quote: string;
}

export class Detector {
  /** For the kernel's searches. */
  readonly wanted: Secret;
  /** Takes a name's id. */
  readonly isSecretKey: (id: number) => boolean;
  readonly isSecretName: (name: string) => boolean;
  readonly hashes: boolean;
  /** Stands for what is being searched. A hash that an earlier call made for it is not hashed again. */
  subject: object = this;

  constructor(
    types: readonly Secret[],
    keys: readonly Pattern[],
    readonly mask: string,
    private readonly hashKey: Uint8Array | null,
  ) {
    this.wanted = types.reduce<number>((all, type) => all | type, keysToFind(keys));
    this.hashes = hashKey !== null;
    this.isSecretName = (name) => isSecretName(name, keys);
    const test = nameTest(({ name }) => isSecretName(name, keys));
    this.isSecretKey = (id) => id !== Id.Item && test(id);
  }

  /** What takes the place of the secret in this range. */
  replacement(start: number, end: number): string {
    if (!this.hashKey) return this.mask;
    const secret = kernel.bytes.subarray(start, end);
    const made = hashesIn.get(this.subject) ?? new Set();
    if (secret.length === HASH_DIGITS && made.has(secret.toString())) return secret.toString();
    const hash = createHmac("sha256", this.hashKey).update(secret).digest("hex").slice(0, HASH_DIGITS);
    hashesIn.set(this.subject, made.add(hash));
    return hash;
  }

  /** In order, and apart from one another. */
  splicesIn(text: Span): Splice[] {
    const start = kernel.call.undoEscapes(text.start, text.end);
    const findings = this.find(start, start + kernel.words[Register.Length]!);
    let [spelt, decoded] = [text.start, start];
    const placeOf = (position: number) => {
      spelt = kernel.call.skipDecoded(spelt, text.end, position - decoded);
      decoded = position;
      return spelt;
    };
    return findings.map(({ start: from, end: to, quote }) => {
      const range = { start: placeOf(from), end: placeOf(to) };
      // The copy does not say which control character an escape stood for.
      const isExact = start === text.start || kernel.call.findByte(from, to, Ascii.UnitSeparator) === to;
      const replacement = isExact ? this.replacement(from, to) : this.replacement(range.start, range.end);
      return { ...range, text: quote + replacement + quote };
    });
  }

  private find(start: number, end: number): Finding[] {
    kernel.call.findSecrets(start, end, this.wanted);
    const size = tapeEnd() - tapeStart();
    if (size === 0) return [];
    const findings: Finding[] = [];
    for (let first = keepTape(), row = first, valueEnd = 0; row < first + size; row += Row.Size) {
      const name = word(row, Row.Name);
      if (name === Id.None) {
        const finding = { start: word(row, Row.Start), end: word(row, Row.End), quote: "" };
        // An empty one only made the text worth a look.
        if (finding.end > finding.start) findings.push(finding);
      } else if (word(row, Row.Start) > valueEnd && this.isSecretKey(name)) {
        // A pair inside the last value is passed over, so no value is read twice.
        const value = valueOfPair(row, start, end);
        valueEnd = value.end;
        if (value.end > value.start) findings.push(value);
      }
    }
    return merged(findings);
  }
}

function valueOfPair(row: number, textStart: number, textEnd: number): Finding {
  const keyEnd = word(row, Row.MemberStart);
  const end = kernel.call.findPairValue(textStart, textEnd, keyEnd, word(row, Row.Start));
  const start = kernel.words[Register.ValueStart]!;
  const isQuoted = kernel.bytes[start - 1] === Ascii.Quote || kernel.bytes[start - 1] === Ascii.Apostrophe;
  return { start, end, quote: isQuoted ? "" : readText(keyEnd, word(row, Row.MemberEnd), Kind.Text) };
}

/** Findings that overlap become one. */
function merged(findings: Finding[]): Finding[] {
  findings.sort(
    (one, other) => one.start - other.start || other.end - one.end || other.quote.length - one.quote.length,
  );
  const apart: Finding[] = [];
  for (const finding of findings) {
    const last = apart.at(-1);
    if (last && finding.start < last.end) last.end = Math.max(last.end, finding.end);
    else apart.push(finding);
  }
  return apart;
}

function word(row: number, member: Row): number {
  return kernel.words[row + member]!;
}
