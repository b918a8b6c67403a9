// V8 collects garbage when an allocation fails, which is in the middle of a batch, with all its records alive. Left to
// that, collecting costs more than the rules do. Between two batches, nearly nothing is alive and it is nearly free.
import { getHeapSpaceStatistics, setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { lazy } from "../runtime/lazy.js";

const KiB = 1024;
/** Smaller batches have so few records that it hardly matters when they are collected. */
const BYTES_BETWEEN_LOOKS = 64 * KiB;
const BYTES_BETWEEN_COLLECTIONS = 2048 * KiB;
/** A batch of 1,000 records makes about as much. */
const YOUNG_BYTES = 5120 * KiB;

/** Set at first use and not at the start: once a flag has changed, Node's own modules load without their code cache. */
const collector = lazy(() => {
  // V8 reads these afresh at each collection. Flags that choose a kind of collector cannot be changed while it runs.
  setFlagsFromString("--expose-gc");
  // Waking the helper threads costs more than the little that is alive.
  setFlagsFromString("--no-parallel-scavenge");
  // Having once seen records survive, V8 would make them old from birth, and only a full collection would free them.
  setFlagsFromString("--no-allocation-site-pretenuring");
  // Buffers count towards the next full collection, which would otherwise come after every 8 MiB of them.
  setFlagsFromString("--heap-growing-percent=200");
  return runInNewContext("gc") as (options: { type: "minor" }) => void;
});

/** For a worker, after each batch: collects the young objects while there is still room for a batch beside them. */
export const collectRecords = every(BYTES_BETWEEN_LOOKS, () => {
  const young = getHeapSpaceStatistics().find(({ space_name }) => space_name === "new_space");
  if (young && young.space_used_size > Math.min(young.space_available_size, YOUNG_BYTES)) collectYoung();
});

/** For the main thread, which makes few objects but many buffers: they would grow old waiting for a collection. */
export const collectBuffers = every(BYTES_BETWEEN_COLLECTIONS, collectYoung);

function collectYoung(): void {
  collector()({ type: "minor" });
}

/** Gives a function that counts bytes, and calls `action` each time they add up to `interval`. */
function every(interval: number, action: () => void): (bytes: number) => void {
  let counted = 0;
  return (bytes) => {
    counted += bytes;
    if (counted < interval) return;
    counted = 0;
    action();
  };
}
