// Conditions that are meant as alternatives, of which a later one holds too, and overwrites the earlier one's value.
import type { Point } from "../../language/observer.js";
import type { Journey } from "./explainer.js";
import { type Finding, finding } from "./finding.js";

const LITERAL_WRITE = /^e_set\("(\w+)", *(?:"[^"]*"|\w+)\)$/;
const HOLDS_OTHERS = /^e_(?:if|switch|compose)/;
/** Alternatives stand close together. */
const FARTHEST = 30;

export function undoneWrites(journeys: readonly Journey[]): Finding[] {
  const runs = journeys.map(({ first }) =>
    first.happenings.filter(({ kind }) => kind === "enter" || kind === "decide").map(({ point }) => point),
  );
  const undoers = new Map<Point, (Point | undefined)[]>();
  for (const run of runs) {
    for (const [at, point] of run.entries()) {
      const name = nameWrittenBy(point);
      if (name)
        undoers.set(point, [...(undoers.get(point) ?? []), undoerOf(point, name, run.slice(at + 1, at + FARTHEST))]);
    }
  }
  return [...undoers].flatMap(([point, [undoer, ...others]]) => {
    // Where the narrower condition comes second, it is meant to win.
    const isWider = undoer && runs.some((run) => run.includes(undoer) && !run.includes(point));
    if (!isWider || others.includes(undefined)) return [];
    return finding(
      point,
      " was overwritten each time",
      `the condition on line ${undoer.line} holds too; e_switch stops at the first that holds`,
    );
  });
}

function nameWrittenBy({ parent, text }: Point): string | undefined {
  return parent && LITERAL_WRITE.exec(text)?.[1];
}

/** The write that replaces the value before any use of it. A test by the same `e_if` is hardly meant to see it. */
function undoerOf(write: Point, name: string, later: readonly Point[]): Point | undefined {
  const use = new RegExp(String.raw`\b${name}\b|output\(`);
  const isOwnTest = ({ kind, parent }: Point) => kind === "condition" && parent === write.parent;
  const next = later.find((point) => !HOLDS_OTHERS.test(point.text) && !isOwnTest(point) && use.test(point.text));
  return next && next.text !== write.text && nameWrittenBy(next) === name ? next : undefined;
}
