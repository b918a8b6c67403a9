import { requiredLiterals, SHORTEST_LITERAL } from "./literals.js";

/** A pattern's clauses are the bits of a byte. */
const MOST_CLAUSES = 8;
const BUCKETS = 4096;

interface Literal {
  readonly text: string;
  /** The index of each pattern that has it in a clause, and then that clause's bit. */
  readonly uses: number[];
}

/** Finds the first of many patterns that matches, and runs only those whose literal texts all occur. */
export class PatternSet {
  /** By the first two characters of the literal. */
  private readonly buckets = new Array<Literal[] | undefined>(BUCKETS).fill(undefined);
  /** For each pattern, a bit for each of its clauses. */
  private readonly required: Uint8Array;
  /** Those of the bits that the text at hand does not satisfy. */
  private readonly unsatisfied: Uint8Array;

  constructor(private readonly patterns: readonly RegExp[]) {
    this.required = new Uint8Array(patterns.length);
    this.unsatisfied = new Uint8Array(patterns.length);
    for (const [index, pattern] of patterns.entries()) {
      for (const [rank, clause] of requiredLiterals(pattern.source).slice(0, MOST_CLAUSES).entries()) {
        this.required[index]! |= 1 << rank;
        for (const text of clause) this.literalFor(text).uses.push(index, 1 << rank);
      }
    }
  }

  firstMatch(text: string): { index: number; match: RegExpExecArray } | undefined {
    const { unsatisfied } = this;
    this.findLiterals(text.toLowerCase());
    for (let index = unsatisfied.indexOf(0); index !== -1; index = unsatisfied.indexOf(0, index + 1)) {
      const match = this.patterns[index]!.exec(text);
      if (match) return { index, match };
    }
    return undefined;
  }

  private findLiterals(text: string): void {
    const { unsatisfied } = this;
    unsatisfied.set(this.required);
    for (let position = 0; position + SHORTEST_LITERAL <= text.length; position++) {
      const bucket = this.buckets[bucketAt(text, position)];
      if (!bucket) continue;
      for (const { text: literal, uses } of bucket) {
        if (!continuesAt(text, position, literal)) continue;
        for (let use = 0; use < uses.length; use += 2) unsatisfied[uses[use]!]! &= ~uses[use + 1]!;
      }
    }
  }

  private literalFor(text: string): Literal {
    const bucket = (this.buckets[bucketAt(text, 0)] ??= []);
    let literal = bucket.find((known) => known.text === text);
    if (!literal) bucket.push((literal = { text, uses: [] }));
    return literal;
  }
}

function bucketAt(text: string, position: number): number {
  return ((text.charCodeAt(position) << 6) ^ text.charCodeAt(position + 1)) & (BUCKETS - 1);
}

/** Most literals of a bucket differ from the text in their last character, which is cheaper to test than the whole. */
function continuesAt(text: string, position: number, literal: string): boolean {
  const last = literal.length - 1;
  if (position + last >= text.length || text.charCodeAt(position + last) !== literal.charCodeAt(last)) return false;
  return text.startsWith(literal, position);
}
