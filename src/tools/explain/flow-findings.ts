// What only several statements together show: one undoes another, or takes the records that another is meant for.
import { isShadowed } from "../../language/checks/thresholds.js";
import type { Point } from "../../language/observer.js";
import type { Journey } from "./explainer.js";
import type { Finding } from "./finding.js";
import type { Tries } from "./statistics.js";

export function flowFindings(journeys: readonly Journey[], points: ReadonlyMap<Point, Tries>): Finding[] {
  return [...dropsOfAll(journeys), ...starvedThresholds(journeys, points), ...undoneWrites(journeys)];
}

function finding(point: Point, outcome: string, cause?: string): Finding {
  return { point, outcome: cause ? `${outcome}:` : outcome, symptoms: cause ? [{ kind: "miss", text: cause }] : [] };
}

/** The statement at which the record was dropped or sent, if it did not come to the end. */
function lastStatement({ first: { happenings }, error }: Journey): Point | undefined {
  if (error || happenings.at(-1)?.kind !== "drop") return undefined;
  return happenings.findLast(({ point }) => !point.parent)?.point;
}

/** Every record ended with nothing sent. One record is no evidence. */
function dropsOfAll(journeys: readonly Journey[]): Finding[] {
  const ends = journeys.map((journey) =>
    journey.first.happenings.some(({ kind }) => kind === "emit") ? undefined : lastStatement(journey),
  );
  if (ends.length < 2 || ends.includes(undefined)) return [];
  const droppers = [...new Set(ends as Point[])].sort((one, other) => one.span.start - other.span.start);
  const last = droppers.at(-1)!;
  if (droppers.length === 1) return [finding(last, ` dropped all ${ends.length} records`)];
  const cause =
    droppers.filter(({ text }) => /^\w+_keep\b/.test(text)).length > 1
      ? "a record must pass every rule that keeps; for alternatives, join the conditions with or in one rule"
      : undefined;
  return [finding(last, ` and the rules before it dropped all ${ends.length} records`, cause)];
}

function starvedThresholds(journeys: readonly Journey[], points: ReadonlyMap<Point, Tries>): Finding[] {
  const takers = new Set(
    journeys.flatMap((journey) => {
      const last = lastStatement(journey);
      const decisive = journey.first.happenings.findLast(
        ({ kind, point }) => kind === "decide" && point.parent === last,
      );
      return last && decisive?.kind === "decide" && decisive.holds ? decisive.point : [];
    }),
  );
  return [...points].flatMap(([point, { held }]) => {
    if (point.kind !== "condition" || held > 0) return [];
    const taker = [...takers].find(({ span, text }) => span.end < point.span.start && isShadowed(point.text, text));
    if (!taker) return [];
    return finding(
      point,
      " was never true",
      `whatever meets it has been sent or dropped on line ${taker.line}; put the strictest threshold first`,
    );
  });
}

const LITERAL_WRITE = /^e_set\(("[^"]+"), *(?:"[^"]*"|\w+)\)$/;

/** Two conditions that are meant as alternatives both hold, and the later one's write wins each time. */
function undoneWrites(journeys: readonly Journey[]): Finding[] {
  const undoers = new Map<Point, (Point | undefined)[]>();
  for (const { first } of journeys) {
    const run = first.happenings.filter(({ kind }) => kind === "enter" || kind === "decide" || kind === "emit");
    for (const [at, { point }] of run.entries()) {
      const [, name] = (point.parent && LITERAL_WRITE.exec(point.text)) ?? [];
      if (!name) continue;
      const mayUse = (text: string) =>
        text.includes(name.slice(1, -1)) && new RegExp(`\\b${name.slice(1, -1).replace(/\W/g, ".")}\\b`).test(text);
      const next = run
        .slice(at + 1)
        .find(
          ({ kind, point }) => kind === "emit" || (!/^e_(?:if|switch|compose)/.test(point.text) && mayUse(point.text)),
        )?.point;
      const undoes = next?.parent && next.text !== point.text && LITERAL_WRITE.exec(next.text)?.[1] === name;
      undoers.set(point, [...(undoers.get(point) ?? []), undoes ? next : undefined]);
    }
  }
  return [...undoers].flatMap(([point, all]) => {
    const [undoer] = all;
    // Where the narrower condition comes second, it is meant to win.
    const isWider =
      undoer &&
      journeys.some(
        ({ first: { happenings } }) =>
          happenings.some((each) => each.point === undoer) && !happenings.some((each) => each.point === point),
      );
    if (!isWider || all.includes(undefined)) return [];
    return finding(
      point,
      " was overwritten each time",
      `the condition on line ${undoer.line} holds too; e_switch stops at the first that holds`,
    );
  });
}

/** For a run in which no rule has done anything: the conditions that kept them from it. */
export function idleConditions(journeys: readonly Journey[], points: ReadonlyMap<Point, Tries>): Finding[] {
  if (journeys.length < 2 || [...points.values()].some(({ effects }) => effects > 0)) return [];
  const keep = [...points.keys()].find(({ text }) => text === "KEEP");
  if (keep?.parent?.text.startsWith("e_if("))
    return [finding(keep.parent, " dropped no record", "KEEP does nothing to the other records; e_keep(…) drops them")];
  return [...points]
    .filter(
      ([{ kind, parent }, { hasOneOutcome }]) => kind === "condition" && parent?.kind === "operation" && hasOneOutcome,
    )
    .map(([point, { held, count }]) =>
      finding(point, ` was ${held > 0} for all ${count} records, and the rules changed nothing`),
    );
}
