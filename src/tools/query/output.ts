import { blank } from "../../language/diagnostics.js";
import { printable } from "../../recordings/show.js";
import { quoteJson } from "../../values/json/format.js";

/** Some rows of a result. Each value is JSON. */
export interface Page {
  readonly columns: readonly string[];
  readonly rows: readonly (readonly string[])[];
}

/** A longer value is shown whole, but the others are not padded to it. */
const WIDEST_COLUMN = 80;
const NUMBER = /^-?\d/;

export async function* asNdjson(pages: AsyncIterable<Page>): AsyncGenerator<string> {
  for await (const { columns, rows } of pages) {
    const names = columns.map(quoteJson);
    yield rows.map((row) => `{${row.map((json, index) => `${names[index]}:${json}`).join()}}\n`).join("");
  }
}

/** The first page settles the widths, so that a result of any length streams. */
export async function* asTable(pages: AsyncIterable<Page>): AsyncGenerator<string> {
  let layout: { width: number; isNumeric: boolean }[] | undefined;
  const line = (cells: readonly string[]) => {
    const padded = cells.map((cell, index) => {
      const { width, isNumeric } = layout![index]!;
      const padding = " ".repeat(Math.max(0, width - blank(cell).length));
      return isNumeric ? padding + cell : cell + padding;
    });
    return `${padded.join("  ").trimEnd()}\n`;
  };
  for await (const { columns, rows } of pages) {
    const cells = rows.map((row) =>
      row.map((json) => printable(json.startsWith('"') ? (JSON.parse(json) as string) : json)),
    );
    if (!layout) {
      const headings = columns.map(printable);
      layout = headings.map((_, index) => ({
        width: Math.min(WIDEST_COLUMN, Math.max(...[headings, ...cells].map((row) => blank(row[index]!).length))),
        isNumeric: rows.some((row) => NUMBER.test(row[index]!)),
      }));
      yield line(headings) + line(layout.map(({ width }) => "─".repeat(width)));
    }
    yield cells.map(line).join("");
  }
}
