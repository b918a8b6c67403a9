import type { CompiledRules } from "../language/compiler.js";
import type { Parts, Routine, RuleRuntime, TakeAnswer } from "../language/generation.js";
import type { LogRecord, RecordError } from "../record/record.js";
import { hasCode, markedIfBug, messageOf } from "../runtime/errors.js";
import { checkValueSize, limitError, type Limits } from "../runtime/limits.js";
import type { Batch } from "./batch.js";

/** A prime above the parts that a split usually has, and a mask that keeps `LogRecord.part` a small integer. */
const PART_FACTOR = 1_000_003;
const PART_MASK = 2 ** 30 - 1;

/** A record that waits for a remote answer, in the place where its results will stand. */
export class Suspended {
  takeAnswer!: TakeAnswer;
  readonly settled: Promise<void>;

  constructor(
    readonly record: LogRecord,
    readonly rest: Routine,
    readonly site: number,
    until: Promise<TakeAnswer>,
  ) {
    this.settled = until.then((takeAnswer) => void (this.takeAnswer = takeAnswer));
  }
}

export type Held = LogRecord | Suspended;

/** One record on its way through the rules. Its results are encoded at once, unless something before them waits. */
export class RecordRun implements RuleRuntime {
  site = -1;
  /** How many results have been encoded. */
  encoded = 0;
  /** What comes after those, from the first that had to wait. */
  held: Held[] | undefined = undefined;
  /** The part of a split, or the resumed copy, that the rules have just failed on. */
  private failed: LogRecord | undefined = undefined;
  private parts = 0;
  private openSplits = 0;
  private emittedFields = 0;

  constructor(
    private readonly rules: CompiledRules,
    private readonly batch: Batch,
    private readonly limits: Limits,
  ) {}

  /** `isFirstInLine` where no earlier record waits. */
  begin(isFirstInLine: boolean, encoded: number): void {
    this.site = -1;
    this.encoded = encoded;
    this.held = isFirstInLine ? undefined : [];
    this.parts = this.openSplits = this.emittedFields = 0;
  }

  /** Goes on with what an earlier round held. */
  resume(earlier: readonly Held[]): void {
    this.parts = this.encoded + earlier.length - 1;
    for (const result of earlier) {
      if (!(result instanceof Suspended)) {
        // Encoding adds the marks, and may be tried again.
        this.emit(this.held ? result : result.copy());
        continue;
      }
      this.site = result.site;
      result.takeAnswer();
      const copy = result.record.copy(true);
      this.rules.observer?.resume?.(result.record, copy);
      try {
        result.rest(copy, this);
      } catch (error) {
        this.failed ??= copy;
        throw error;
      }
    }
  }

  emit(record: LogRecord): void {
    const earlier = this.encoded + (this.held?.length ?? 0);
    if (earlier > 0) {
      if (earlier >= this.limits.split_records) throw limitError("split_records", "what this record sends out");
      checkValueSize((this.emittedFields += record.fields.size));
    }
    if (this.held) return void this.held.push(record);
    // No rule is at fault where the protocol cannot carry a result.
    const { site } = this;
    this.site = -1;
    this.batch.emit(record);
    this.site = site;
    this.encoded++;
  }

  split(record: LogRecord, parts: Parts, rest: Routine): void {
    this.parts += parts.length - 1;
    if (this.parts >= this.limits.split_records) throw limitError("split_records", "the split");
    if (++this.openSplits > this.limits.nesting) throw limitError("nesting", "a split of a split");
    const { site } = this;
    const { workspace, part: outerPart } = record;
    for (let index = 0; index < parts.length; index++) {
      const heldBefore = this.held?.length ?? 0;
      const scope = workspace.beginScope();
      this.site = site;
      const part = parts.at(index)!;
      part.part = (Math.imul(outerPart, PART_FACTOR) + index + 1) & PART_MASK;
      part.fields.takeIndex();
      try {
        rest(part, this);
      } catch (error) {
        this.failed ??= part;
        throw error;
      }
      workspace.endScope(scope, (this.held?.length ?? 0) > heldBefore);
    }
    this.openSplits--;
  }

  suspend(record: LogRecord, until: Promise<TakeAnswer>, rest: Routine): void {
    (this.held ??= []).push(new Suspended(record, rest, this.site, until));
  }

  /** What was thrown, with the place in the rules that was running. `record` is the one that the rules began with. */
  describe(reason: unknown, record?: LogRecord): RecordError {
    const failed = this.failed ?? record;
    this.failed = undefined;
    const causes = failed ? this.rules.missingFields(reason, this.site, failed) : [];
    const splits = failed !== record && hasCode(reason, "value") ? this.rules.splitFields(this.site) : [];
    const said = [messageOf(reason), ...causes, ...splits].join("; ");
    const place = this.rules.locate(this.site);
    const message = (place ? `${place.label}: ` : "") + this.rules.conceal(said, this.site);
    const { line = 0, column = 0 } = place ?? {};
    return { message: markedIfBug(reason, message), line, column };
  }
}
