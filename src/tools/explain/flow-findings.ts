// What only several statements together show: one undoes another, or takes the records that another is meant for.
import { SENSITIVE_NAME } from "../../language/checks/masking.js";
import { isShadowed } from "../../language/checks/thresholds.js";
import type { Point } from "../../language/observer.js";
import type { Journey } from "./explainer.js";
import { type Finding, finding } from "./finding.js";
import type { Tries } from "./statistics.js";
import { undoneWrites } from "./undone-writes.js";

export function flowFindings(journeys: readonly Journey[], points: ReadonlyMap<Point, Tries>): Finding[] {
  return [
    ...dropsOfAll(journeys),
    ...starvedThresholds(journeys, points),
    ...undoneWrites(journeys),
    ...earlyExits(journeys, points),
  ];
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

const FIRST_NAME = /^(?:e_drop_fields|e_drop_paths|e_set)\("(?:[\w*]+\.)*(\w+)"/;

/** A record is sent, and gone, before the statement that hides a secret which it has. */
function earlyExits(journeys: readonly Journey[], points: ReadonlyMap<Point, Tries>): Finding[] {
  const exits = journeys.flatMap((journey) => {
    const sent = journey.first.happenings.at(-2);
    return sent?.kind === "emit" && lastStatement(journey) ? sent : [];
  });
  return [...points].flatMap(([point, { effects }]) => {
    const [, name = ""] = (!point.parent && effects > 0 && FIRST_NAME.exec(point.text)) || [];
    const exit =
      SENSITIVE_NAME.test(name) &&
      exits.find((sent) => sent.point.span.end < point.span.start && sent.state.line.includes(`"${name}":`));
    if (!exit) return [];
    return finding(
      point,
      " did not run for every record",
      `nothing more runs on one that line ${exit.point.line} sends, so it leaves with "${name}" as it was`,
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
