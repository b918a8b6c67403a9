import { getHeapStatistics } from "node:v8";
import type { CodecName } from "../shippers/codecs.js";
import { CollectedResults } from "../transport/collected-results.js";
import { defaultHangMilliseconds, defaultHeapBytes, measureCapacity } from "../workers/capacity.js";
import { WorkerPool } from "../workers/pool.js";
import { warnOfData } from "./print.js";
import type { LoadedRules } from "./rules.js";
import type { Runner } from "./runner.js";

/** Enough that no worker idles while an earlier chunk holds up the printing. */
const CHUNKS_PER_WORKER = 4;

export async function runOnWorkers(
  { engine, text, options }: LoadedRules,
  codec: CodecName,
  count: number,
): Promise<Runner> {
  await engine.close();
  const capacity = measureCapacity();
  const size = {
    count,
    // Outside a container, what one process can do must not fail for being given more of them.
    heapBytes: capacity.memoryBytes ? defaultHeapBytes(capacity, count) : getHeapStatistics().heap_size_limit,
    hangMilliseconds: defaultHangMilliseconds(options.limits?.record_milliseconds),
  };
  let giveUp: (error: Error) => void;
  const unreachable = new Promise<never>((_, reject) => (giveUp = reject));
  const pool = new WorkerPool({ text, options }, size, { onRetry: (error) => giveUp(error), onWarning: warnOfData });
  try {
    await Promise.race([pool.started, unreachable]);
  } catch (error) {
    await pool.close();
    throw error;
  }
  return {
    window: count * CHUNKS_PER_WORKER,
    async transform({ bytes, origin }) {
      const results = new CollectedResults();
      const { counts, failures } = await pool.run({ codec, request: [Buffer.from(bytes)], origin }, results);
      return { messages: results.pieces, counts, errors: failures.map(({ first }) => first) };
    },
    close: () => pool.close(),
  };
}
