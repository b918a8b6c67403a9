import { setMaxListeners } from "node:events";
import type { StoreSettings } from "../language/stores.js";
import { RuleError, UnavailableError } from "../runtime/errors.js";
import { AnswerCache } from "./answer-cache.js";
import { type Patience, persist, within } from "./patience.js";
import { describeFailure, type Store } from "./store.js";

const PROBE_MILLISECONDS = 1000;

/** A store that is asked key by key. */
export interface KeyedStore<Answer> extends Store {
  readonly patience: Omit<Patience, "milliseconds">;
  /** An answer for each key, in order. */
  fetch(keys: readonly string[], onRoundTrip: () => void): Promise<Answer[]>;
  /** Roughly the bytes that an answer holds. */
  weigh(answer: Answer): number;
  /** The next `fetch` connects anew. */
  disconnect(): void;
}

/** The look-ups that are made before the thread next waits: those of one batch. */
interface Round<Answer> {
  /** The keys to fetch, each with the position of its answer. */
  readonly keys: Map<string, number>;
  readonly answers: Promise<Answer[]>;
  hits: number;
  misses: number;
}

/** Answers from a cache where it can, and sends the rest of a batch's keys to the store together. */
export class Lookups<Answer extends NonNullable<unknown> | null> {
  private readonly cache: AnswerCache<Answer>;
  private readonly closing = new AbortController();
  private round: Round<Answer> | undefined;
  /** Set while records are marked at once: waiting out the deadline with every batch would stall the stream. */
  private outage: { readonly error: RuleError; nextProbe: number } | undefined;

  constructor(
    private readonly store: KeyedStore<Answer>,
    private readonly settings: StoreSettings,
  ) {
    this.cache = new AnswerCache(settings.cacheMilliseconds, settings.cacheBytes);
    setMaxListeners(0, this.closing.signal);
  }

  /** Hands the answer to `use`: at once, or else by the time that the promise has resolved. */
  ask(key: string, use: (answer: Answer) => void): Promise<void> | undefined {
    const round = (this.round ??= this.beginRound());
    const known = this.cache.get(key);
    if (known !== undefined) {
      round.hits++;
      return void use(known);
    }
    round.misses++;
    const position = round.keys.get(key) ?? round.keys.size;
    round.keys.set(key, position);
    return round.answers.then((answers) => use(answers[position]!));
  }

  close(): void {
    this.closing.abort(new Error("the program was closed"));
    this.store.disconnect();
  }

  private beginRound(): Round<Answer> {
    const answers = Promise.resolve().then(() => {
      this.round = undefined;
      this.settings.report({ kind: "lookedUp", store: this.store.name, hits: round.hits, misses: round.misses });
      return round.keys.size === 0 ? [] : this.answer([...round.keys.keys()]);
    });
    const round: Round<Answer> = { keys: new Map(), answers, hits: 0, misses: 0 };
    return round;
  }

  private async answer(keys: readonly string[]): Promise<Answer[]> {
    const { store, settings, outage } = this;
    if (outage) {
      if (performance.now() >= outage.nextProbe) void this.probe(keys, outage);
      throw outage.error;
    }
    try {
      const patience = { ...store.patience, milliseconds: settings.deadlineMilliseconds };
      return await persist(patience, this.closing.signal, (milliseconds) => this.fetch(keys, milliseconds));
    } catch (error) {
      const message = describeFailure(store, error);
      if (settings.onUnavailable !== "mark") throw new UnavailableError(message);
      this.outage ??= { error: new RuleError(message), nextProbe: 0 };
      throw this.outage.error;
    }
  }

  private async probe(keys: readonly string[], outage: { nextProbe: number }): Promise<void> {
    if (this.closing.signal.aborted) return;
    outage.nextProbe = Infinity;
    await this.fetch(keys, this.settings.deadlineMilliseconds).then(
      () => (this.outage = undefined),
      () => (outage.nextProbe = performance.now() + PROBE_MILLISECONDS),
    );
  }

  private async fetch(keys: readonly string[], milliseconds: number): Promise<Answer[]> {
    const { store, settings, closing } = this;
    const onRoundTrip = () => settings.report({ kind: "roundTrip", store: store.name });
    try {
      const answers = await within(milliseconds, closing.signal, () => store.fetch(keys, onRoundTrip));
      answers.forEach((answer, position) => this.cache.set(keys[position]!, answer, store.weigh(answer)));
      settings.report({ kind: "answered", store: store.name });
      return answers;
    } catch (error) {
      store.disconnect();
      const message = describeFailure(store, error);
      if (!closing.signal.aborted) settings.report({ kind: "lookupFailed", store: store.name, message });
      throw error;
    }
  }
}

export function inChunks<T>(items: readonly T[], size: number): T[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, index) =>
    items.slice(index * size, (index + 1) * size),
  );
}
