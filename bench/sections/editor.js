import { rangeAt, startLanguageServer } from "../../test/support/language-client.js";
import { LINES, longProgram } from "../support/long-program.js";
import { formatCount, printTable } from "../support/report.js";
import { withScope } from "../support/scope.js";
import { median, percentile } from "../support/statistics.js";

const GOAL_MILLISECONDS = 200;
const EDITS_PER_RUN = 20;

/** How long an editor waits for `loglathe lsp`, from sending a message to having the answer, in a long file. */
export function editor({ runs }) {
  return withScope(async (scope) => {
    const { open } = await startLanguageServer(scope);
    const waits = { open: [], break: [], repair: [], completion: [] };
    const timed = async (kind, work) => {
      const started = performance.now();
      const result = await work();
      waits[kind].push(performance.now() - started);
      return result;
    };

    const file = await timed("open", () => open(longProgram()));
    const expectErrors = (lines) => {
      const found = file.diagnostics.filter(({ severity }) => severity === 1).map(({ range }) => range.start.line);
      if (String(found) !== String(lines)) throw new Error(`errors are on the lines [${found}], not on [${lines}]`);
    };
    for (let edit = 0; edit < runs * EDITS_PER_RUN; edit++) {
      const line = (edit * 37) % LINES;
      await timed("break", () => file.edit({ range: rangeAt(line, 0), newText: "x" }));
      expectErrors([line]);
      await timed("repair", () => file.edit({ range: rangeAt(line, 0, 1), newText: "" }));
      expectErrors([]);
      await timed("completion", () => file.ask("completion", { position: { line: LINES - 1, character: 2 } }));
    }

    const rows = [
      ["diagnostics after an edit that makes an error", waits.break],
      ["diagnostics after an edit that removes it", waits.repair],
      ["completion on the last line", waits.completion],
      ["first diagnostics of a new server", waits.open],
    ].map(([name, times]) => [name, [median(times), percentile(times, 95), Math.max(...times)]]);
    printTable(
      `Milliseconds that an editor waits, on ${formatCount(LINES)} lines (goal: under ${GOAL_MILLISECONDS} after an edit)`,
      ["for", "median", "95th percentile", "longest"],
      rows.map(([name, figures]) => [name, ...figures.map(formatCount)]),
    );
    return Object.fromEntries(rows.map(([name, [median, p95, longest]]) => [name, { median, p95, longest }]));
  });
}
