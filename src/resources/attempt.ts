import { setTimeout as sleep } from "node:timers/promises";
import { UnavailableError } from "../runtime/errors.js";

/** Silence is counted in several ticks, so that a thread that was too busy to listen does not blame the store. */
const TICKS = 4;
const CLEAN_UP_MILLISECONDS = 1000;

/** In milliseconds. */
export interface Timeouts {
  readonly total: number;
  /** Until the store is first heard from. */
  readonly firstAnswer: number;
  /** From then on, between one sign of life and the next. */
  readonly silence: number;
}

/** One try at a load or a look-up, as the store's client sees it. */
export interface Attempt {
  readonly signal: AbortSignal;
  readonly timeouts: Timeouts;
  /** Call whenever something has come from the store. */
  heard(): void;
  /** Has `cleanUp` run if the try is given up, and waited for briefly. Gives the function that withdraws it. */
  onAbort(cleanUp: () => unknown): () => void;
}

/**
 * Ends at a time-out, with an `UnavailableError`, or with `closed`, even if `work` takes no notice of its signal.
 */
export async function attempt<T>(
  timeouts: Timeouts,
  closed: AbortSignal,
  work: (attempt: Attempt) => Promise<T>,
): Promise<T> {
  closed.throwIfAborted();
  const controller = new AbortController();
  const { signal } = controller;
  const cleanUps = new Set<() => unknown>();
  let cleanedUp: Promise<unknown> | undefined;
  const aborted = new Promise<never>((_, reject) =>
    signal.addEventListener("abort", () => {
      reject(signal.reason as Error);
      cleanedUp = Promise.allSettled([...cleanUps].map((cleanUp) => cleanUp()));
    }),
  );
  const timeOut = () => controller.abort(new UnavailableError("no answer came in time"));
  const onClose = () => controller.abort(closed.reason);
  const timer = setTimeout(timeOut, timeouts.total);
  const silence = new SilenceTimer(timeouts.firstAnswer, timeOut);
  closed.addEventListener("abort", onClose);
  const heard = () => silence.restart(timeouts.silence);
  const onAbort = (cleanUp: () => unknown) => (cleanUps.add(cleanUp), () => void cleanUps.delete(cleanUp));
  try {
    return await Promise.race([aborted, work({ signal, timeouts, heard, onAbort })]);
  } finally {
    clearTimeout(timer);
    silence.stop();
    closed.removeEventListener("abort", onClose);
    if (cleanedUp) await Promise.race([cleanedUp, sleep(CLEAN_UP_MILLISECONDS, undefined, { ref: false })]);
  }
}

class SilenceTimer {
  private ticker: NodeJS.Timeout | undefined;
  private ticks = 0;

  constructor(
    private milliseconds: number,
    private readonly onSilence: () => void,
  ) {
    this.start();
  }

  restart(milliseconds: number): void {
    this.ticks = 0;
    if (milliseconds === this.milliseconds || !this.ticker) return void this.ticker?.refresh();
    this.stop();
    this.milliseconds = milliseconds;
    this.start();
  }

  stop(): void {
    clearInterval(this.ticker);
    this.ticker = undefined;
  }

  private start(): void {
    this.ticker = setInterval(() => ++this.ticks === TICKS && this.onSilence(), this.milliseconds / TICKS);
  }
}
