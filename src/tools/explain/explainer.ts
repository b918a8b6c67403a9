import { show, type ShownRecord } from "../../formats/json/shown.js";
import type { Observer, Point } from "../../language/observer.js";
import type { Reason } from "../../language/reasons.js";
import type { Destination, LogRecord, RecordError } from "../../record/record.js";
import type { SkippedWrite } from "../../record/skipped-write.js";

/** `state` is the record at that moment. */
export type Happening = { readonly point: Point } & (
  | { readonly kind: "enter" | "wait" }
  | { readonly kind: "leave" | "drop"; readonly state: ShownRecord }
  | { readonly kind: "decide"; readonly holds: boolean }
  | { readonly kind: "reason"; readonly reasons: readonly Reason[] }
  | { readonly kind: "skip"; readonly write: SkippedWrite }
  | {
      readonly kind: "emit";
      readonly state: ShownRecord;
      readonly route: string | undefined;
      readonly destination: Destination | undefined;
    }
);

/** A record's way up to where it ends, splits, or is resumed after a look-up. */
export interface Leg {
  readonly happenings: Happening[];
  split?: { readonly point: Point; readonly parts: readonly Leg[] };
  resumed?: Leg;
}

export interface Journey {
  readonly received: ShownRecord;
  readonly first: Leg;
  error?: RecordError;
}

/** Writes down what happens to each record. Being explained cannot make one fail: what cannot be shown says so. */
export class Explainer implements Observer {
  /** By position in the batch. */
  private journeys: Journey[] = [];
  private readonly legs = new WeakMap<LogRecord, Leg>();

  /** The journeys of the batch that has just run, one for each of its records. */
  take(): Journey[] {
    return this.journeys.splice(0);
  }

  begin(record: LogRecord): void {
    this.journeys[record.position] = { received: show(record), first: this.newLeg(record) };
  }

  enter(point: Point, record: LogRecord): void {
    this.add(record, { kind: "enter", point });
  }

  leave(point: Point, record: LogRecord): void {
    this.add(record, { kind: "leave", point, state: show(record) });
  }

  decide(point: Point, record: LogRecord, holds: boolean): void {
    // The sides of an `and` are decided before the whole, but read better below it.
    const { happenings } = this.legs.get(record)!;
    const before = happenings.findLastIndex((earlier) => earlier.point !== point && !isInside(earlier.point, point));
    happenings.splice(before + 1, 0, { kind: "decide", point, holds });
  }

  reason(point: Point, record: LogRecord, reasons: readonly Reason[]): void {
    this.add(record, { kind: "reason", point, reasons });
  }

  skip(point: Point, record: LogRecord, write: SkippedWrite): void {
    this.add(record, { kind: "skip", point, write });
  }

  emit(point: Point, record: LogRecord, sent: LogRecord): void {
    this.add(record, {
      kind: "emit",
      point,
      state: showUnmarked(sent),
      route: sent.output,
      destination: sent.destination,
    });
  }

  split(point: Point, record: LogRecord, parts: readonly LogRecord[]): void {
    // A record with nothing to split goes on as its own only part.
    if (parts.length === 1 && parts[0] === record) return;
    const leg = this.legs.get(record)!;
    leg.split = { point, parts: parts.map((part) => this.newLeg(part)) };
  }

  drop(point: Point, record: LogRecord): void {
    this.add(record, { kind: "drop", point, state: show(record) });
  }

  wait(point: Point, record: LogRecord): void {
    this.add(record, { kind: "wait", point });
  }

  resume(record: LogRecord, copy: LogRecord): void {
    this.legs.get(record)!.resumed = this.newLeg(copy);
  }

  fail(failed: LogRecord): void {
    const journey = (this.journeys[failed.position] ??= { received: showUnmarked(failed), first: { happenings: [] } });
    journey.error = failed.error;
  }

  private newLeg(record: LogRecord): Leg {
    const leg = { happenings: [] };
    this.legs.set(record, leg);
    return leg;
  }

  private add(record: LogRecord, happening: Happening): void {
    this.legs.get(record)!.happenings.push(happening);
  }
}

/** The marks are told apart from the fields. */
function showUnmarked(record: LogRecord): ShownRecord {
  return show(Object.assign(record.copy(), { output: undefined, destination: undefined }));
}

function isInside({ parent }: Point, outer: Point): boolean {
  return parent !== undefined && (parent === outer || isInside(parent, outer));
}
