import { depthOf, type Observer, type Point } from "../../language/observer.js";
import type { LogRecord } from "../../record/record.js";
import { headline } from "./rule-text.js";

interface Line {
  /** The outermost operation or condition that starts on it, whose runs are the line's hits. */
  readonly first: Point;
  hits: number;
  milliseconds: number;
}

/** Charges the time between two reports of the rules to the line that ran then, so the lines add up to the whole. */
export class Profiler implements Observer {
  /** By number. */
  private readonly lines: Line[] = [];
  private reportedAt = 0;

  constructor(private readonly clock = () => performance.now()) {}

  declare(point: Point): void {
    this.lines[point.line] ??= { first: point, hits: 0, milliseconds: 0 };
  }

  begin(): void {
    this.reportedAt = this.clock();
  }

  /** The wait for a remote answer is shared by the batch, and is no line's. */
  resume(): void {
    this.reportedAt = this.clock();
  }

  /** The clock has just been read, by whatever came before. */
  enter(operation: Point): void {
    this.count(operation);
  }

  decide(condition: Point): void {
    this.count(condition);
    this.charge(condition.line);
  }

  leave({ line }: Point): void {
    this.charge(line);
  }

  drop({ line }: Point): void {
    this.charge(line);
  }

  wait({ line }: Point): void {
    this.charge(line);
  }

  fail({ error }: LogRecord): void {
    // A value on a line of its own belongs to the operation above it.
    let line = error!.line;
    while (line > 0 && !this.lines[line]) line--;
    if (line > 0) this.charge(line);
  }

  /** In the order of the rules. */
  table(): string[] {
    const lines = Object.values(this.lines);
    const total = lines.reduce((sum, { milliseconds }) => sum + milliseconds, 0);
    const rows = lines.map(({ first, hits, milliseconds }) => [
      String(first.line),
      String(hits),
      milliseconds.toFixed(1),
      hits === 0 ? "-" : ((milliseconds * 1000) / hits).toFixed(2),
      `${(total === 0 ? 0 : (milliseconds * 100) / total).toFixed(1)}%`,
      "  ".repeat(depthOf(first)) + headline(first.text),
    ]);
    return align([
      ["line", "hits", "ms", "µs/hit", "share", "rule"],
      ...rows,
      ["all", "", total.toFixed(1), "", "", ""],
    ]);
  }

  private count(point: Point): void {
    const line = this.lines[point.line]!;
    if (line.first === point) line.hits++;
  }

  private charge(line: number): void {
    const now = this.clock();
    this.lines[line]!.milliseconds += now - this.reportedAt;
    this.reportedAt = now;
  }
}

/** Every column but the last is set to the right. */
function align(rows: readonly string[][]): string[] {
  const widths = rows[0]!.slice(0, -1).map((_, at) => rows.reduce((most, row) => Math.max(most, row[at]!.length), 0));
  return rows.map((row) =>
    row
      .map((cell, at) => cell.padStart(widths[at] ?? 0))
      .join("  ")
      .trimEnd(),
  );
}
