import type { LogRecord } from "../record/record.js";
import type { SkippedWrite } from "../record/skipped-write.js";
import type { Position, Span } from "./diagnostics.js";
import type { Reason } from "./reasons.js";

/** An operation or a condition of the rules, at any depth. */
export interface Point extends Position {
  readonly kind: "operation" | "condition";
  readonly span: Span;
  /** As it is written. */
  readonly text: string;
  /** What it stands inside; undefined for a statement. */
  readonly parent: Point | undefined;
}

/**
 * Follows records through the rules. Only a program that is compiled with an observer has calls to one.
 * It must not change a record, whose rows last only until the call returns. One that is interrupted by the time-out of its batch begins, or resumes, again.
 */
export interface Observer {
  /** At compile time, for each point; what it stands inside comes first. */
  declare?(point: Point): void;
  begin?(record: LogRecord): void;
  enter?(operation: Point, record: LogRecord): void;
  /** Once for each record that goes on: for every part of a split, and not after a drop or a failure. */
  leave?(operation: Point, record: LogRecord): void;
  decide?(condition: Point, record: LogRecord, holds: boolean): void;
  /** Why a call in the operation or the condition comes out as it does. Without this, no reasons are worked out. */
  reason?(point: Point, record: LogRecord, reasons: readonly Reason[]): void;
  skip?(operation: Point, record: LogRecord, write: SkippedWrite): void;
  emit?(operation: Point, record: LogRecord, sent: LogRecord): void;
  split?(operation: Point, record: LogRecord, parts: readonly LogRecord[]): void;
  /** Nothing more runs on the record, which may just have been emitted. */
  drop?(operation: Point, record: LogRecord): void;
  /** The record waits for a remote answer, while the others of its batch run. */
  wait?(operation: Point, record: LogRecord): void;
  /** The answer is written, and `copy` goes on in the place of the record. */
  resume?(record: LogRecord, copy: LogRecord): void;
  /** The record has come through to the end. */
  finish?(record: LogRecord): void;
  /** `failed` is the record as it came, with its `error`. It has not begun if it could not be read. */
  fail?(failed: LogRecord): void;
}

const EVENTS: (keyof Observer)[] = [
  "declare",
  "begin",
  "enter",
  "leave",
  "decide",
  "reason",
  "skip",
  "emit",
  "split",
  "drop",
  "wait",
  "resume",
  "finish",
  "fail",
];

/** Tells each of `observers`, in order. */
export function together(observers: readonly Observer[]): Observer {
  if (observers.length === 1) return observers[0]!;
  const tell = (event: keyof Observer, facts: unknown[]) => {
    for (const observer of observers as Record<string, (...facts: unknown[]) => void>[]) observer[event]?.(...facts);
  };
  const heard = EVENTS.filter((event) => observers.some((observer) => event in observer));
  return Object.fromEntries(heard.map((event) => [event, (...facts: unknown[]) => tell(event, facts)]));
}

/** How many operations and conditions the point stands inside. */
export function depthOf({ parent }: Point): number {
  return parent ? depthOf(parent) + 1 : 0;
}
