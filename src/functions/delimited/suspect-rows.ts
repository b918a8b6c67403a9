import { excerpt } from "../../runtime/errors.js";
import type { WarningListener } from "../../runtime/warnings.js";
import { cellCutter, type Cells } from "../../values/cells.js";
import { COMMON_SEPARATORS, type CsvFormat } from "../../values/csv.js";
import type { Span } from "../../values/span.js";

const OPEN_QUOTE =
  "a row ends inside a quoted cell, so it was cut short or the cell has a line break; the rest of it is not in this record";
/** The wrong separator shows in the first rows, and many logs have short rows all day. */
const MOST_ROWS_EXAMINED = 100;

/** Gives a function to call with a row that has an open quote, or fewer cells than the rule has names. */
export function rowWatcher(format: CsvFormat, names: number, warn: WarningListener): (row: Span, cells: Cells) => void {
  let examined = 0;
  return (row, { hasOpenQuote }) => {
    if (hasOpenQuote) return warn({ message: OPEN_QUOTE });
    if (examined++ >= MOST_ROWS_EXAMINED) return;
    const better = COMMON_SEPARATORS.find((sep) => {
      const cells = cellCutter({ ...format, sep })(row);
      // Where the rule's own separator comes first, the other is part of a cell.
      return cells.length >= names && !cells.at(0).text().includes(format.sep);
    });
    if (better) warn({ message: `a row has too few cells, but would have enough with sep=${excerpt(better)}` });
  };
}
