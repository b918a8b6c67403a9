import { setMaxListeners } from "node:events";
import type { Context } from "../language/context.js";
import { RuleError, UnavailableError } from "../runtime/errors.js";
import { withLimits } from "../runtime/limits.js";
import { attempt } from "./attempt.js";
import { groupBy, type KeyedStore } from "./keyed-store.js";
import { Outages } from "./outages.js";
import { retry, type TryTime } from "./retry.js";
import { describeFailure } from "./store.js";

/** An answer, or what fails the records that need it. */
export type Result<Answer> = Answer | RuleError;

/** What the tries for some keys have brought so far. */
interface Progress<Answer> {
  readonly results: Map<string, Result<Answer>>;
  /** The keys that the store has put off. They stay so if the deadline cuts the last try short. */
  readonly postponed: Map<string, Error>;
}

/** Asks a store until every key has a result. Each try asks only for what is still missing. */
export class Fetcher<Answer> {
  private readonly closing = new AbortController();
  private readonly outages: Outages;

  constructor(
    private readonly store: KeyedStore<Answer>,
    private readonly context: Pick<Context, "stores" | "limits">,
    /** Told of what the store says of a key, but not of an outage. */
    private readonly onResult: (key: string, result: Result<Answer>) => void,
  ) {
    this.outages = new Outages((key) => withLimits(context.limits, () => store.serverOf?.(key) ?? ""));
    setMaxListeners(0, this.closing.signal);
  }

  /** Past the deadline it rejects with an `UnavailableError` or, under `mark`, gives the missing keys an error. */
  async resultsFor(keys: readonly string[]): Promise<ReadonlyMap<string, Result<Answer>>> {
    const { store, outages } = this;
    const { stores } = this.context;
    const progress: Progress<Answer> = { results: new Map(), postponed: new Map() };
    const missing = () => keys.filter((key) => !progress.results.has(key));
    for (const [outage, affected] of groupBy(keys, (key) => outages.affecting(key))) {
      if (!outage) continue;
      for (const key of affected) progress.results.set(key, outage.error);
      outages.probe(outage, () => this.probe(affected));
    }
    if (progress.results.size === keys.length) return progress.results;
    try {
      await retry(store.retryBudget, stores, this.closing.signal, async (time) => {
        const throttling = await this.tryOnce(missing(), progress, time);
        if (throttling && !outages.isThrottled) throw throttling;
      });
      this.mark(missing(), progress, undefined);
    } catch (error) {
      if (stores.onUnavailable !== "mark") throw new UnavailableError(describeFailure(store, error));
      this.mark(missing(), progress, error);
    }
    return progress.results;
  }

  close(): void {
    this.closing.abort(new Error("the program was closed"));
    this.store.close();
  }

  private mark(keys: readonly string[], { results, postponed }: Progress<Answer>, failure: unknown): void {
    for (const [throttling, affected] of groupBy(keys, (key) => postponed.get(key))) {
      const error = new RuleError(describeFailure(this.store, throttling ?? failure));
      for (const key of affected) {
        results.set(key, error);
        if (throttling) this.outages.noteThrottling();
        else this.outages.noteFailure(key, error);
      }
    }
  }

  private probe(keys: readonly string[]): Promise<boolean> {
    const { deadlineMilliseconds: untilDeadline } = this.context.stores;
    const progress = { results: new Map(), postponed: new Map() };
    return this.tryOnce(keys, progress, { untilDeadline, timeout: untilDeadline }, true).then(
      () => true,
      () => false,
    );
  }

  /** Rejects where a server has failed. Where the store has put keys off, it gives the reason. */
  private async tryOnce(keys: readonly string[], progress: Progress<Answer>, time: TryTime, isProbe = false) {
    const { store, closing } = this;
    const { stores, limits } = this.context;
    const refusals: RuleError[] = [];
    let throttling: Error | undefined;
    const keep = (key: string, result: Result<Answer>) => {
      progress.results.set(key, result);
      if (!closing.signal.aborted) this.onResult(key, result);
    };
    const reportFailure = (error: unknown) =>
      stores.report({ kind: "lookupFailed", store: store.name, message: describeFailure(store, error) });
    try {
      const timeouts = { total: time.untilDeadline, firstAnswer: time.timeout, silence: time.timeout };
      await attempt(timeouts, closing.signal, (attempt) =>
        store.fetch(keys, {
          ...attempt,
          run: (work) => withLimits(limits, work),
          countRoundTrip: () => stores.report({ kind: "roundTrip", store: store.name }),
          answer: keep,
          refuse: (key, error) => (refusals.push(error), keep(key, error)),
          postpone: (key, error) => progress.postponed.set(key, (throttling = error)),
        }),
      );
    } catch (error) {
      if (!closing.signal.aborted) reportFailure(error);
      throw error;
    } finally {
      const message = refusals[0] && describeFailure(store, refusals[0]);
      if (message) stores.report({ kind: "keysRefused", store: store.name, count: refusals.length, message });
    }
    if (throttling) reportFailure(throttling);
    else if (isProbe || !this.outages.isAny) stores.report({ kind: "answered", store: store.name });
    return throttling;
  }
}
