import type { Context } from "../language/context.js";
import type { TakeAnswer } from "../language/generation.js";
import { AnswerCache } from "./answer-cache.js";
import { Fetcher, type Result } from "./fetcher.js";
import type { KeyedStore } from "./keyed-store.js";

/** The look-ups that are made before the thread next waits: those of one batch. */
interface Round<Answer> {
  readonly missing: Set<string>;
  readonly results: Promise<ReadonlyMap<string, Result<Answer>>>;
  hits: number;
  misses: number;
}

/** Answers from a cache where it can, and sends the rest of a batch's keys to the store together. */
export class Lookups<Answer extends NonNullable<unknown> | null> {
  private readonly cache: AnswerCache<Result<Answer>>;
  private readonly fetcher: Fetcher<Answer>;
  private round: Round<Answer> | undefined;

  constructor(
    private readonly store: KeyedStore<Answer>,
    private readonly context: Pick<Context, "stores" | "limits">,
  ) {
    const { cacheMilliseconds, cacheBytes, report } = context.stores;
    this.cache = new AnswerCache(cacheMilliseconds, cacheBytes);
    this.fetcher = new Fetcher(store, context, (key, result) =>
      this.cache.set(key, result, result instanceof Error ? result.message.length : store.weigh(result)),
    );
    report({ kind: "opened", store: store.name, use: "lookup" });
  }

  /** Hands the answer to `use`: at once, or else when the function that the promise gives is called. */
  ask(key: string, use: (answer: Answer) => void): Promise<TakeAnswer> | undefined {
    const round = (this.round ??= this.beginRound());
    const known = this.cache.get(key);
    if (known !== undefined) {
      round.hits++;
      return void use(answerIn(known));
    }
    round.misses++;
    round.missing.add(key);
    return round.results.then(
      (results) => () => use(answerIn(results.get(key)!)),
      (reason: unknown) => () => {
        throw reason;
      },
    );
  }

  close(): void {
    this.fetcher.close();
    this.cache.clear();
  }

  private beginRound(): Round<Answer> {
    const results = Promise.resolve().then(() => {
      this.round = undefined;
      const { hits, misses, missing } = round;
      this.context.stores.report({ kind: "lookedUp", store: this.store.name, hits, misses });
      return this.fetcher.resultsFor([...missing]);
    });
    const round: Round<Answer> = { missing: new Set(), results, hits: 0, misses: 0 };
    return round;
  }
}

function answerIn<Answer>(result: Result<Answer>): Answer {
  if (result instanceof Error) throw result;
  return result;
}
