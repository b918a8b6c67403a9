import { addCounts, noCounts, type Summary } from "../engine/counts.js";
import { describeError } from "../record/marks.js";
import { printable } from "../recordings/show.js";
import { withoutValues } from "../runtime/concealment.js";
import type { InspectionFlags, RuleFlags } from "./flags.js";
import { showProgress, tell } from "./print.js";

const REDRAW_MILLISECONDS = 200;
const ERRORS_SHOWN = 5;
/** The error of a line that starts like JSON goes on to say so. */
const PLAIN_LINE = / is not JSON \(at byte \d+\)$/;

/** The counts of a run, on standard error: a progress line on a terminal, the first errors, and the closing count. */
export class Tally {
  readonly counts = noCounts();
  private readonly showsProgress: boolean;
  /** Whoever drops failed records does not want their values anywhere. */
  private readonly hidesValues: boolean;
  private readonly startedAt = performance.now();
  private drawnAt = this.startedAt;
  private readonly placesShown = new Set<string>();

  constructor({ explain, onError }: InspectionFlags & RuleFlags = {}) {
    this.hidesValues = onError === "drop";
    // Records or explanations that are printed to the same terminal would be mixed with the line.
    this.showsProgress = process.stderr.isTTY && !process.stdout.isTTY && !explain;
  }

  add({ counts, errors }: Summary): void {
    addCounts(this.counts, counts);
    for (const error of errors) {
      const place = `${error.line}:${error.column}`;
      if (this.placesShown.size >= ERRORS_SHOWN || this.placesShown.has(place)) continue;
      this.placesShown.add(place);
      const message = this.hidesValues ? withoutValues(error.message) : error.message;
      tell(`a record failed: ${printable(describeError({ ...error, message }))}`);
      if (error.line === 0 && PLAIN_LINE.test(error.message)) tell("to read plain lines, add --text");
    }
    const now = performance.now();
    if (!this.showsProgress || now - this.drawnAt < REDRAW_MILLISECONDS) return;
    this.drawnAt = now;
    const rate = Math.round((this.counts.in / (now - this.startedAt)) * 1000);
    showProgress(`${this.summary()} (${rate} records/s)`);
  }

  finish(): void {
    tell(this.summary());
  }

  private summary(): string {
    const { counts } = this;
    return `${counts.in} in, ${counts.out} out, ${counts.dropped} dropped, ${counts.failed} failed`;
  }
}
