import { arenaMark } from "../kernel/arena.js";
import type { Lease } from "../kernel/lease.js";
import type { CompiledRules } from "../language/compiler.js";
import type { Arrival } from "../record/envelope.js";
import type { LogRecord, RecordError } from "../record/record.js";
import type { Workspace } from "../record/workspace.js";
import { UnavailableError } from "../runtime/errors.js";
import { isLoadPostponed } from "../runtime/lazy.js";
import type { Limits } from "../runtime/limits.js";
import { type Batch, positionAfter } from "./batch.js";
import { noCounts, type Summary } from "./counts.js";
import { discreetError } from "./discretion.js";
import { runGuard, unguarded } from "./guard.js";
import type { ErrorPolicy } from "./options.js";
import { type Held, RecordRun, Suspended } from "./record-run.js";
import type { Steps } from "./time-limit.js";

/** Once the records that wait take this much of the arena, their keys travel and no more are read. */
const MOST_WAITING_BYTES = 4 * 1024 * 1024;

export interface CompiledProgram {
  readonly rules: CompiledRules;
  readonly limits: Limits;
  readonly params: ReadonlyMap<string, string>;
  readonly onError: ErrorPolicy;
}

export interface RunOptions {
  /** Records that are to fail without running, by position, with the reason: one that killed a worker, say. */
  readonly failing?: ReadonlyMap<number, string> | undefined;
  /** Those among them that killed a worker again, in the guard. They are dropped. */
  readonly unguardable?: readonly number[] | undefined;
  /** The records before this position are passed over: their results have left already. */
  readonly from?: number | undefined;
  /** Called before each record runs, for finding the one that ends a worker. */
  readonly onRecord?: ((position: number) => void) | undefined;
}

/** A record that waits for a remote answer, or behind one that does. */
interface Waiting {
  readonly previous: Arrival | undefined;
  readonly arrival: Arrival;
  readonly held: readonly Held[];
  readonly encoded: number;
  readonly error: RecordError | undefined;
}

/**
 * One batch on its way through the rules, a record a step. Whatever a record does, the others are unaffected.
 * A time-out can stop a step anywhere, so each begins by undoing the last try, and counts only in its last lines.
 */
export class BatchRun implements Steps, Summary {
  readonly counts = noCounts();
  readonly errors: RecordError[] = [];
  /** Of the record that is running. */
  size = 0;
  private position = 0;
  /** The last record that was read. */
  private previous: Arrival | undefined = undefined;
  private hasReadAll = false;
  /** The batch's results that are final, and those with the ones that the first record in line has so far. */
  private settled = 0;
  private kept = 0;
  /** In order from `first` on. A round of answers has reached `next`. */
  private line: Waiting[] = [];
  private first = 0;
  private next = 0;
  private hasAnswers = false;
  private waitingFrom = 0;
  private failing: Map<number, RecordError> | undefined;
  /** The positions of the records whose time has run out, and of those whose guard's has too. */
  private timedOut: Set<number> | undefined = undefined;
  private unguardable: Set<number> | undefined;
  private readonly run: RecordRun;

  constructor(
    private readonly program: CompiledProgram,
    private readonly lease: Lease,
    private readonly workspace: Workspace,
    private readonly batch: Batch,
    private readonly options: RunOptions,
  ) {
    this.run = new RecordRun(program.rules, batch, program.limits);
    const { failing, unguardable } = options;
    this.unguardable = unguardable && new Set(unguardable);
    this.failing = failing && new Map(Array.from(failing, ([at, message]) => [at, { message, line: 0, column: 0 }]));
  }

  get site(): number {
    return this.run.site;
  }

  get isDone(): boolean {
    return this.hasReadAll && this.first === this.line.length;
  }

  /** Whether records wait for a remote answer. */
  get hasWaiting(): boolean {
    return this.first < this.line.length;
  }

  /** Whether the batch's results must leave before the next step. */
  get isFull(): boolean {
    return this.batch.isFull && this.kept === this.settled;
  }

  /** The position of the first record whose results are not all in the batch. */
  get resumeAt(): number {
    return this.line[this.first]?.arrival.position ?? positionAfter(this.previous);
  }

  /** False where there is no step to take until the results have left, or the `answers` have come. */
  step(): boolean {
    const { batch } = this;
    batch.rollBack(this.kept);
    if (this.isFull) return false;
    if (this.first === this.line.length) {
      this.lease.evictNamesIfMany();
      this.workspace.clear();
      return this.runNext(true);
    }
    if (this.hasAnswers) return this.next < this.line.length && this.resumeNext();
    return arenaMark() - this.waitingFrom < MOST_WAITING_BYTES && this.runNext(false);
  }

  failCurrent(reason: unknown): boolean {
    const { position } = this;
    if (this.timedOut?.has(position)) {
      (this.unguardable ??= new Set()).add(position);
      return false;
    }
    if (!this.failing?.has(position)) (this.failing ??= new Map()).set(position, this.run.describe(reason));
    if (!this.program.rules.guard) return false;
    (this.timedOut ??= new Set()).add(position);
    return true;
  }

  async answers(): Promise<void> {
    for (const { held } of this.line.slice(this.first)) {
      for (const result of held) if (result instanceof Suspended) await result.settled;
    }
    this.next = this.first;
    this.hasAnswers = true;
  }

  /** Call when the batch has let go of its results. */
  resultsHaveLeft(): void {
    this.settled = this.kept = 0;
  }

  /** Throws where the rest of the request is malformed. It releases nothing that waits. */
  checkRest(): void {
    for (let previous = this.previous, record; ; previous = record.arrival) {
      const scope = this.workspace.beginScope();
      record = this.batch.read(previous);
      this.workspace.endScope(scope, false);
      if (!record) return;
      if (this.first === this.line.length) this.lease.evictNamesIfMany();
    }
  }

  private runNext(isFirstInLine: boolean): boolean {
    const { run, previous } = this;
    run.begin(isFirstInLine, 0);
    this.position = positionAfter(previous);
    const record = this.batch.read(previous);
    this.hasReadAll = !record;
    if (!record) return false;
    const { arrival } = record;
    this.size = arrival.end - arrival.start;
    if (arrival.position < (this.options.from ?? 0)) {
      this.previous = arrival;
      return true;
    }

    let error = this.failing?.get(arrival.position) ?? record.error;
    if (arrival.isPassenger) run.emit(record);
    else error ??= this.attempt(record);
    if (isLoadPostponed()) return false;
    if (isFirstInLine && (error || !run.held)) {
      this.conclude(previous, arrival, error);
    } else {
      const waiting = { previous, arrival, held: error ? [] : run.held!, encoded: run.encoded, error };
      if (isFirstInLine) this.beginLine();
      this.kept = this.batch.emitted;
      this.line[this.line.length] = waiting;
    }
    this.previous = arrival;
    return true;
  }

  private beginLine(): void {
    this.line = [];
    this.first = 0;
    this.hasAnswers = false;
    this.waitingFrom = arenaMark();
  }

  private resumeNext(): boolean {
    const { run, workspace } = this;
    const waiting = this.line[this.next]!;
    const { previous, arrival } = waiting;
    const isFirstInLine = this.next === this.first;
    if (!isFirstInLine && arenaMark() - this.waitingFrom > 2 * MOST_WAITING_BYTES) return this.rewindTo(previous);
    run.begin(isFirstInLine, waiting.encoded);
    this.position = arrival.position;
    this.size = arrival.end - arrival.start;

    const scope = workspace.beginScope();
    const known = arrival.isPassenger ? undefined : (this.failing?.get(arrival.position) ?? waiting.error);
    const error = known ?? this.attempt(waiting.held);
    if (isLoadPostponed()) return false;
    if (isFirstInLine && (error || !run.held)) {
      this.conclude(previous, arrival, error);
      this.first++;
      this.next++;
      workspace.endScope(scope, false);
    } else {
      workspace.endScope(scope, true);
      this.kept = this.batch.emitted;
      this.line[this.next++] = { previous, arrival, held: error ? [] : run.held!, encoded: run.encoded, error };
    }
    return true;
  }

  /** Too much waits a second time. The records from here on are read again when those before them are through. */
  private rewindTo(previous: Arrival | undefined): false {
    this.line.length = this.next;
    this.previous = previous;
    this.hasReadAll = false;
    return false;
  }

  private attempt(work: LogRecord | readonly Held[]): RecordError | undefined {
    this.options.onRecord?.(this.position);
    try {
      if (Array.isArray(work)) this.run.resume(work as readonly Held[]);
      else this.program.rules.entry(work as LogRecord, this.run);
      return undefined;
    } catch (error) {
      if (error instanceof UnavailableError) throw discreetError(error, this.program.params);
      return this.run.describe(error, Array.isArray(work) ? undefined : (work as LogRecord));
    }
  }

  private conclude(previous: Arrival | undefined, arrival: Arrival, error: RecordError | undefined): void {
    if (error && !arrival.isPassenger) return this.concludeFailed(previous, error);
    const { counts, run } = this;
    this.settled = this.kept = this.batch.emitted;
    if (arrival.isPassenger) return;
    counts.in++;
    counts.out += run.encoded;
    if (run.encoded === 0) counts.dropped++;
    else if (run.encoded > 1) counts.split++;
  }

  /** A record fails as a whole: what it had sent out is taken back, and it goes on as it came, but for the guard. */
  private concludeFailed(previous: Arrival | undefined, error: RecordError): void {
    const { batch, counts, program } = this;
    (this.failing ??= new Map()).set(this.position, error);
    batch.rollBack((this.kept = this.settled));
    if (this.first === this.line.length) this.workspace.clear();
    const failed = batch.read(previous)!;
    failed.error = error;
    program.rules.observer?.fail?.(failed);
    const isSafe = this.guard(failed) && (program.onError === "drop" || this.emitFailed(failed));
    const leaves = isSafe && program.onError !== "drop";
    this.failing.delete(this.position);
    this.settled = this.kept = batch.emitted;
    counts.in++;
    counts.failed++;
    if (leaves) counts.out++;
    else if (program.onError !== "drop") counts.dropped++;
    this.errors[this.errors.length] = isSafe ? failed.error : unguarded(error);
  }

  /** False where what the guard has edited is too deep to be written, which must not cost the other records. */
  private emitFailed(failed: LogRecord): boolean {
    if (this.program.onError === "route") failed.output = "errors";
    try {
      this.batch.emit(failed);
      return true;
    } catch (error) {
      if (!this.program.rules.guard || !(error instanceof RangeError)) throw error;
      this.batch.rollBack(this.kept);
      return false;
    }
  }

  /** Whether the record, and its error, may leave. */
  private guard(failed: LogRecord): boolean {
    const { guard, text } = this.program.rules;
    if (!guard) return true;
    if (this.unguardable?.has(this.position)) return false;
    this.options.onRecord?.(this.position);
    return runGuard(guard, text, failed);
  }
}
