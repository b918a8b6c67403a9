import type { Note } from "../../explain/note.js";
import type { Span } from "../../../language/diagnostics.js";
import type { RecordReport, Row } from "../protocol.js";
import { button, element } from "./dom.js";

const SIGNS = { same: " ", removed: "-", added: "+" };
const TAGS = { same: "span", removed: "del", added: "ins" } as const;

/** What became of a record: its fate, and the diff of each record that came of it. */
export function card(report: RecordReport, index: number): HTMLElement {
  const { outputs, dropped } = report;
  const [fate, label] = fateOf(report);
  const isSingle = outputs.length === 1;
  const diffs = outputs.flatMap(({ route, rows }, part) => [
    !isSingle && element("h4", "", `Output ${part + 1}`, routeBadge(route)),
    diff(rows),
  ]);
  const badges = [element("span", `badge ${fate}`, label), isSingle && routeBadge(outputs[0]!.route)];
  return element(
    "article",
    "card",
    element("h3", "", `Record ${index + 1}`, ...badges),
    dropped && diff(dropped),
    ...diffs,
  );
}

/** A line that has a place in the rules leads there. */
export function explanation(notes: readonly Note[], reveal: (span: Span) => void): HTMLDetailsElement {
  const lines = notes.map(({ kind, text, depth, place }) => {
    const pieces = [element("span", "at", String(place?.line ?? "")), element("span", "said", text)];
    const line = place ? button("", () => reveal(place.span), ...pieces) : element("div", "", ...pieces);
    line.className = `note is-${kind}`;
    line.style.setProperty("--depth", String(depth));
    return line;
  });
  const refused = notes.filter(({ kind }) => kind === "refused").length;
  const warning = refused > 0 && element("span", "badge refused", `${refused} not written`);
  return element("details", "", element("summary", "", "Step by step", warning), element("div", "notes", ...lines));
}

function fateOf({ outputs, dropped, hasFailed }: RecordReport): [className: string, label: string] {
  if (hasFailed) return ["failed", "failed"];
  if (dropped) return ["dropped", "dropped"];
  if (outputs.length > 1) return ["changed", `became ${outputs.length}`];
  const isChanged = outputs[0]?.rows.some(({ change }) => change !== "same");
  return isChanged ? ["changed", "changed"] : ["unchanged", "unchanged"];
}

function routeBadge(route: string | undefined): HTMLElement | false {
  return route !== undefined && element("span", "badge route", `→ ${route}`);
}

function diff(rows: readonly Row[]): HTMLElement {
  const lines = rows.map(({ change, name, value }) => {
    const cells = [
      element("span", "sign", SIGNS[change]),
      element("span", "name", name),
      element("span", "value", value),
    ];
    return element(TAGS[change], `row ${change}`, ...cells);
  });
  return element("div", "diff", ...lines);
}
