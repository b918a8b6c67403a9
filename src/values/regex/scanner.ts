import { excerpt, RuleError } from "../../runtime/errors.js";

/** Reads a pattern or a template. Positions count code points from 0, as in Python's messages. */
export class Scanner {
  position = 0;
  private readonly characters: readonly string[];

  /** `describePlace` is for a source that was made from other text, which is what an error should point to. */
  constructor(
    source: string,
    private readonly describePlace = (position: number) => `position ${position} of ${excerpt(source)}`,
  ) {
    this.characters = [...source];
  }

  get isAtEnd(): boolean {
    return this.position >= this.characters.length;
  }

  /** Empty past the end. */
  peek(ahead = 0): string {
    return this.characters[this.position + ahead] ?? "";
  }

  next(): string {
    return this.isAtEnd ? "" : this.characters[this.position++]!;
  }

  /** Passes over `expected`, which is ASCII, if it comes next. */
  accept(expected: string): boolean {
    for (let ahead = 0; ahead < expected.length; ahead++) if (this.peek(ahead) !== expected[ahead]) return false;
    this.position += expected.length;
    return true;
  }

  takeWhile(allowed: RegExp, most = Infinity): string {
    let taken = "";
    while (taken.length < most && !this.isAtEnd && allowed.test(this.peek())) taken += this.next();
    return taken;
  }

  /** Reads a name and the mark that closes it. */
  takeName(closer: string, what: string): string {
    const start = this.position;
    const end = this.characters.indexOf(closer, start);
    if (end === -1) this.fail(`missing ${closer}, unterminated ${what}`, start);
    if (end === start) this.fail(`missing ${what}`, start);
    this.position = end + 1;
    return this.characters.slice(start, end).join("");
  }

  since(start: number): string {
    return this.characters.slice(start, this.position).join("");
  }

  fail(cause: string, position = this.position, hint?: string): never {
    throw new RuleError(`${cause} at ${this.describePlace(position)}`, hint);
  }
}
