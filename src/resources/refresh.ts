import type { Publish, Resource } from "../language/cells.js";
import type { Context } from "../language/context.js";
import { hasCode, UnavailableError } from "../runtime/errors.js";
import { withLimits } from "../runtime/limits.js";
import { FIRST_LOAD_LEEWAY, Reservation } from "../runtime/memory.js";
import type { Value } from "../values/value.js";
import { attempt, type Timeouts } from "./attempt.js";
import { type BackOff, pauseAfter, retry } from "./retry.js";
import type { Source } from "./source.js";
import { describeFailure, isLasting, StoreError } from "./store.js";

export interface Schedule extends BackOff {
  /** Milliseconds from the end of one load to the next; 0 to load once. */
  readonly interval: number;
}

export const DEFAULT_BACK_OFF: BackOff = { first: 1000, longest: 60_000 };

/** Loads a source, then keeps it fresh in the background. After a failure the rules go on with the last good data. */
export class Refresher implements Resource {
  private readonly closing = new AbortController();
  private timer: NodeJS.Timeout | undefined;
  private loading: Promise<void> | undefined;
  private inUse: { readonly rows: number | undefined; readonly isEmpty: boolean } | undefined;

  constructor(
    private readonly source: Source,
    private readonly schedule: Schedule,
    private readonly context: Pick<Context, "stores" | "limits">,
  ) {}

  /** The rules wait for this load, so a silent store gets only the deadline. Data that keeps coming may take longer. */
  async start(publish: Publish): Promise<void> {
    const { stores } = this.context;
    stores.report({ kind: "opened", store: this.source.name, use: "load" });
    try {
      await retry(this.schedule, stores, this.closing.signal, ({ timeout, untilDeadline }) =>
        this.load(publish, { firstAnswer: timeout, silence: untilDeadline }),
      );
    } catch (error) {
      const message = describeFailure(this.source, error);
      if (isLasting(error)) throw new StoreError(message);
      const hint = hasCode(error, "unavailable") ? "; a slow store needs a longer stores.deadline or load_timeout" : "";
      throw new UnavailableError(message + hint);
    }
    if (this.schedule.interval > 0) this.refreshLater(publish, 0);
  }

  /** Resolves once a query that was under way has been cancelled. */
  async close(): Promise<void> {
    this.closing.abort(new Error("the program was closed"));
    clearTimeout(this.timer);
    await this.loading?.catch(() => undefined);
  }

  private refreshLater(publish: Publish, failures: number): void {
    if (this.closing.signal.aborted) return;
    const { deadlineMilliseconds, loadMilliseconds } = this.context.stores;
    const refresh = () =>
      void this.load(publish, { firstAnswer: deadlineMilliseconds, silence: loadMilliseconds }).then(
        () => this.refreshLater(publish, 0),
        () => this.refreshLater(publish, failures + 1),
      );
    const pause = failures === 0 ? this.schedule.interval : pauseAfter(failures, this.schedule);
    this.timer = setTimeout(refresh, pause).unref();
  }

  private async load(publish: Publish, timeouts: Omit<Timeouts, "total">): Promise<void> {
    const { source, closing, inUse: before } = this;
    const { stores, limits } = this.context;
    const memory = new Reservation(before ? 1 : FIRST_LOAD_LEEWAY);
    const run = <T>(work: () => T) => withLimits(limits, () => memory.during(work));
    try {
      await (this.loading = attempt({ ...timeouts, total: stores.loadMilliseconds }, closing.signal, (attempt) => {
        const runUnlessAborted = <T>(work: () => T) => (attempt.signal.throwIfAborted(), run(work));
        const take = (value: Value) => runUnlessAborted(() => this.take(value, publish(value)));
        return source.load(take, { ...attempt, run: runUnlessAborted });
      }));
    } catch (error) {
      // The time can run out while the data is indexed, and then it is in force all the same.
      if (this.inUse === before) throw this.reported(error);
    } finally {
      memory.release();
    }
    const { rows, isEmpty } = this.inUse!;
    const hasBecomeEmpty = isEmpty && before?.isEmpty === false;
    stores.report({ kind: "loaded", store: source.name, isChanged: this.inUse !== before, rows, hasBecomeEmpty });
  }

  private take(value: Value, rows: number | undefined): void {
    const size = rows ?? (typeof value === "string" || value instanceof Uint8Array ? value.length : undefined);
    this.inUse = { rows, isEmpty: size === 0 };
  }

  private reported(error: unknown): unknown {
    if (this.closing.signal.aborted) return error;
    const [message, isOutOfMemory] = [describeFailure(this.source, error), hasCode(error, "memory")];
    this.context.stores.report({ kind: "loadFailed", store: this.source.name, message, isOutOfMemory });
    return error;
  }
}
