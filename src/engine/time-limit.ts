// Only a vm time-out interrupts a running regular expression. It costs too much to set for each record, and it counts
// the wall's time, which also passes while a pod is throttled. So one covers many records, and a record that it
// interrupts is tried alone, where only the CPU time that it used can fail it.
import { finishesWithin } from "../runtime/deadline.js";
import { limitError, type Limits } from "../runtime/limits.js";
import { recoverFromOverrun } from "../runtime/overrun.js";

/** Records run together for this long. */
const TURN_MILLISECONDS = 20;
/** A turn is interrupted after this long, which outlasts a pod's throttling, and after the second once that has happened. */
export const PATIENT_MILLISECONDS = 250;
const SLOW_MILLISECONDS = 50;
const STEPS_BETWEEN_LOOKS = 32;
/** Beyond the budget, what a record gets in a rule that has been too slow before. */
const MOMENT_MILLISECONDS = 1;
/** It gets several, since V8's compiler or collector may use one up. */
const MOMENTS = 3;
/** A large record is allowed more: this is a hundredth of the usual pace. */
const BYTES_PER_MILLISECOND = 4096;
/** What a result may cost, so that a wide split is no slow record. */
const RESULT_MILLISECONDS = 0.1;
/** Records that take more than a moment, but too little to be interrupted, may use this many budgets together. */
const BUDGETS_OF_LAG = 4;
/** Slow records come in runs, so after one this many are tried alone at once. */
const CAUTIOUS_STEPS = 32;
/** A try that used this share of its allowance has used it up. */
const NEARLY = 0.9;
const MOST_THROTTLING = 1000;
const LONGEST_TIME_OUT = 2 ** 31 - 1;

/** Work that is done a record at a time, and can be interrupted and tried again. */
export interface Steps {
  /** Whether there is more to do. */
  step(): boolean;
  /** The bytes of the record that ran last, and the place in the rules that it reached. */
  readonly size: number;
  readonly site: number;
  readonly counts: { readonly out: number };
  /** The next step fails the record that was running. Whether that step runs a guard, and so needs a time-out. */
  failCurrent(reason: unknown): boolean;
}

/** Keeps one batch's records within `record_milliseconds` each, and its slow ones within a budget together. */
export class TimeLimit {
  private readonly slowSites = new Set<number>();
  private cautiousSteps = 0;
  private spent = 0;
  /** By how much the turns have taken longer than a moment for each record. */
  private lag = 0;
  private patience = PATIENT_MILLISECONDS;

  /** Without a shipper that waits for the answer, `budget` is infinite. */
  constructor(
    private readonly steps: Steps,
    private readonly limits: Limits,
    private readonly budget: number,
  ) {}

  /** Takes steps for a short while. Whether there are more. */
  turn(): boolean {
    const { steps } = this;
    const timeOut = Math.min(this.patience, this.limits.record_milliseconds);
    if (this.cautiousSteps > 0) {
      this.cautiousSteps--;
      return this.stepAlone();
    }
    let hasMore = true;
    let count = 0;
    const [cpuBefore, resultsBefore] = [cpuMilliseconds(), steps.counts.out];
    const hasFinished = finishesWithin(timeOut, () => {
      const until = performance.now() + Math.min(TURN_MILLISECONDS, timeOut / 2);
      do hasMore = steps.step();
      while (hasMore && (++count % STEPS_BETWEEN_LOOKS !== 0 || performance.now() < until));
    });
    const due = count * MOMENT_MILLISECONDS + (steps.counts.out - resultsBefore) * RESULT_MILLISECONDS;
    this.noteLag(cpuMilliseconds() - cpuBefore - due);
    if (hasFinished) return hasMore;
    this.patience = SLOW_MILLISECONDS;
    return recoverFromOverrun() || this.stepAlone();
  }

  private get isLate(): boolean {
    return this.lag > this.budget * BUDGETS_OF_LAG;
  }

  private noteLag(milliseconds: number): void {
    if (milliseconds <= 0) return;
    this.lag += milliseconds;
    if (this.isLate) this.cautiousSteps = CAUTIOUS_STEPS;
  }

  private stepAlone(): boolean {
    const { steps, isLate } = this;
    const hasBudget = this.spent < this.budget && !isLate;
    let wall = this.allowance(hasBudget, isLate || this.slowSites.size > 0);
    for (let moments = 0; ;) {
      let hasMore = true;
      let before = Infinity;
      const hasFinished = finishesWithin(Math.min(Math.ceil(wall), LONGEST_TIME_OUT), () => {
        // Setting the time-out can itself take a moment.
        before = cpuMilliseconds();
        hasMore = steps.step();
      });
      const used = Math.max(cpuMilliseconds() - before, 0);
      if (!hasFinished || used > this.allowance(false, false)) this.spent += used;
      if (hasFinished) return hasMore;
      if (recoverFromOverrun()) continue;

      const allowed = this.allowance(hasBudget, isLate || this.slowSites.has(steps.site));
      // The wall's time is stretched by as much as the process was kept from running.
      if (used < allowed * NEARLY) wall = allowed * Math.min(wall / used, MOST_THROTTLING);
      else if (allowed >= this.allowance(false, false) || ++moments === MOMENTS) return this.failCurrent(allowed);
    }
  }

  /** In milliseconds of CPU time. */
  private allowance(hasBudget: boolean, isKnownSlow: boolean): number {
    const { record_milliseconds: most } = this.limits;
    const least = isKnownSlow ? MOMENT_MILLISECONDS : SLOW_MILLISECONDS;
    return hasBudget ? most : Math.min(most, least + this.steps.size / BYTES_PER_MILLISECOND);
  }

  private failCurrent(allowed: number): boolean {
    const { steps } = this;
    this.slowSites.add(steps.site);
    this.cautiousSteps = CAUTIOUS_STEPS;
    const runsGuard = steps.failCurrent(
      allowed === this.limits.record_milliseconds
        ? limitError("record_milliseconds", "the time spent on this record")
        : limitError("batch_milliseconds", "this record is slow, and the time spent on its batch's slow ones"),
    );
    return runsGuard ? this.stepAlone() : steps.step();
  }
}

/** Of this thread alone, where Node can tell. */
function cpuMilliseconds(): number {
  const { user, system } = (process as { threadCpuUsage?(): NodeJS.CpuUsage }).threadCpuUsage?.() ?? process.cpuUsage();
  return (user + system) / 1000;
}
