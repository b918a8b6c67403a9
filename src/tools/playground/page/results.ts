import type { Span } from "../../../language/diagnostics.js";
import type { Answer, Report } from "../protocol.js";
import { card, explanation } from "./cards.js";
import { byId, element } from "./dom.js";

/** The output pane. While the rules do not run, it keeps the last output, dimmed. */
export class Results {
  private readonly pane = byId("output", HTMLElement);
  private readonly status = byId("status", HTMLElement);
  private readonly notice = byId("notice", HTMLElement);
  private readonly dataWarnings = byId("data-warnings", HTMLElement);
  private readonly cards = byId("cards", HTMLElement);
  private readonly ndjson = byId("ndjson", HTMLElement);
  /** The records whose explanation is open, which stays so from run to run. */
  private readonly opened = new Set([0]);

  constructor(private readonly reveal: (span: Span) => void) {}

  wait(): void {
    this.pane.ariaBusy = "true";
  }

  show({ problems, report, failure, dataWarnings = [] }: Answer): void {
    this.pane.ariaBusy = "false";
    this.pane.classList.toggle("stale", !report);
    const cut = report?.isCut ? "There is more than this page can show; loglathe run --explain prints it all." : "";
    this.notice.textContent = failure ?? cut;
    this.dataWarnings.replaceChildren(...dataWarnings.map((text) => element("p", "", `Warning: ${text}`)));
    if (report) return this.showReport(report);
    const errors = problems.filter(({ severity }) => severity === "error").length;
    this.status.textContent = errors === 0 ? "not run" : `${errors} ${errors === 1 ? "error" : "errors"} in the rules`;
  }

  private showReport({ counts, records, ndjson }: Report): void {
    this.status.textContent = `${counts.in} in, ${counts.out} out, ${counts.dropped} dropped, ${counts.failed} failed`;
    this.ndjson.textContent = ndjson;
    const cards = records.map((record, index) => {
      const steps = explanation(record.notes, this.reveal);
      steps.open = this.opened.has(index) || record.hasFailed;
      steps.firstChild!.addEventListener("click", () => this.opened[steps.open ? "delete" : "add"](index));
      const made = card(record, index);
      if (record.notes.length > 0) made.append(steps);
      return made;
    });
    const empty = element("p", "empty", "Put records into the input, one on each line.");
    this.cards.replaceChildren(...(cards.length > 0 ? cards : [empty]));
  }
}
