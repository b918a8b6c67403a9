import type { Span } from "../../language/diagnostics.js";

/** Changes to the SQL of a query that remember where each piece came from, so that an error can point at it. */
export class Rewrite {
  private readonly edits: (Span & { readonly text: string })[] = [];

  constructor(
    readonly query: string,
    private readonly sqlStart: number,
  ) {}

  get sql(): string {
    return this.pieces()
      .map(({ text }) => text)
      .join("");
  }

  insert(position: number, text: string): void {
    this.replace({ start: position, end: position }, text);
  }

  prepend(text: string): void {
    this.edits.unshift({ start: this.sqlStart, end: this.sqlStart, text });
  }

  /** An edit within a span that another replaces has no effect. Of two for the same span, the first holds. */
  replace({ start, end }: Span, text: string): void {
    this.edits.push({ start, end, text });
  }

  /** The offset in the query for one in `sql`. */
  origin(offset: number): number {
    for (const { text, start, isCopy } of this.pieces()) {
      if (offset < text.length) return isCopy ? start + offset : start;
      offset -= text.length;
    }
    return this.query.trimEnd().length;
  }

  private pieces(): { text: string; start: number; isCopy: boolean }[] {
    const rank = ({ start, end }: Span) => (start === end ? Number.MAX_SAFE_INTEGER : end);
    const pieces = [];
    let position = this.sqlStart;
    for (const { start, end, text } of this.edits.toSorted(
      (one, other) => one.start - other.start || rank(other) - rank(one),
    )) {
      if (start < position) continue;
      pieces.push(
        { text: this.query.slice(position, start), start: position, isCopy: true },
        { text, start, isCopy: false },
      );
      position = end;
    }
    return [...pieces, { text: this.query.slice(position), start: position, isCopy: true }];
  }
}
