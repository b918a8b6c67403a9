import type { ShownRecord } from "../../formats/json/shown.js";
import type { Point } from "../../language/observer.js";
import type { Reason, Symptom } from "../../language/reasons.js";
import type { SkippedWrite } from "../../record/skipped-write.js";
import type { Happening, Journey, Leg } from "./explainer.js";
import { describeSkip } from "./skips.js";

/** `tries` has a number for each try that showed it, however often. */
export type Sighted = Symptom & { readonly tries: ReadonlySet<number> };

/** An operation, a condition, or a term of one, over all the records that got there. */
export class Tries {
  count = 0;
  /** How often a condition or a term was true. */
  held = 0;
  /** How often an operation changed, sent, split or dropped the record. */
  effects = 0;
  readonly terms = new Map<string, Tries>();
  private readonly sightings = new Map<string, Symptom & { tries: Set<number> }>();

  get symptoms(): Sighted[] {
    return [...this.sightings.values()];
  }

  get hasOneOutcome(): boolean {
    return this.held === 0 || this.held === this.count;
  }

  addSymptom(symptom: Symptom): void {
    if (!this.sightings.has(symptom.text)) this.sightings.set(symptom.text, { ...symptom, tries: new Set() });
    this.sightings.get(symptom.text)!.tries.add(this.count);
  }

  addReasons(reasons: readonly Reason[]): void {
    for (const { text, holds, below = [], symptom } of reasons) {
      if (symptom) this.addSymptom(symptom);
      if (holds === undefined) continue;
      const term = triesOf(this.terms, text);
      term.addReasons(below);
      term.addTry(holds);
    }
  }

  addTry(holds = false): void {
    this.count++;
    if (holds) this.held++;
  }
}

/** Sums up the journeys. Only the points that some record reached are there. */
export function statisticsOf(journeys: readonly Journey[]): Map<Point, Tries> {
  const points = new Map<Point, Tries>();
  for (const { received, first, error } of journeys) {
    follow(error ? withoutLastReasons(first) : first, received, points);
    // To fail a record is not to do nothing.
    const failed = error && first.happenings.findLast(({ kind }) => kind === "enter");
    if (failed) triesOf(points, failed.point).effects++;
  }
  return points;
}

/** Of the statement that failed, the record's error tells. */
function withoutLastReasons({ happenings }: Leg): Leg {
  const last = happenings.findLastIndex(({ kind, point }) => kind === "enter" && !point.parent);
  return { happenings: happenings.filter(({ kind }, index) => index < last || (kind !== "reason" && kind !== "skip")) };
}

function follow({ happenings, split, resumed }: Leg, state: ShownRecord, points: Map<Point, Tries>): void {
  for (const happening of happenings) {
    add(happening, state, triesOf(points, happening.point));
    if (happening.kind === "leave") state = happening.state;
  }
  if (resumed) follow(resumed, state, points);
  if (!split) return;
  triesOf(points, split.point).effects++;
  for (const part of split.parts) follow(part, state, points);
}

function add(happening: Happening, before: ShownRecord, tries: Tries): void {
  switch (happening.kind) {
    case "enter":
      return tries.addTry();
    case "decide":
      return tries.addTry(happening.holds);
    case "reason":
      return tries.addReasons(happening.reasons);
    case "skip":
      if (isAskedFor(happening.write, happening.point)) return;
      return tries.addSymptom({ kind: "miss", text: describeSkip(happening.write, { showsValue: false }) });
    case "leave":
      if (!happening.state.line.equals(before.line)) tries.effects++;
      return;
    default:
      tries.effects++;
  }
}

/** Whoever names a mode knows that it skips some writes. */
function isAskedFor(write: SkippedWrite, { text }: Point): boolean {
  return "mode" in write && write.text !== null && new RegExp(`["']${write.mode.name}["']`).test(text);
}

function triesOf<Subject>(all: Map<Subject, Tries>, subject: Subject): Tries {
  if (!all.has(subject)) all.set(subject, new Tries());
  return all.get(subject)!;
}
