import type { RecordOptions } from "../recordings/writer.js";
import type { ListenerOptions } from "../transport/transport.js";
import { DEFAULT_LIMITS, type Limits, limitsOf } from "../runtime/limits.js";
import { LOG_LEVELS, type LogLevel } from "./log-levels.js";
import {
  defaultHangMilliseconds,
  defaultHeapBytes,
  defaultRequestBytes,
  defaultWorkerCount,
  measureCapacity,
} from "../workers/capacity.js";
import type { PoolSize } from "../workers/pool.js";
import { address, reaches } from "./address.js";
import { listeners } from "./listeners.js";
import { record } from "./record.js";
import { type ConfiguredRules, RULE_KEYS, rulesOf } from "./rules.js";
import { choice, count, duration, size } from "./scalars.js";
import { type Section, section } from "./setting.js";

/** Less than the 30 seconds that Kubernetes gives a pod. */
const SHUTDOWN_MILLISECONDS = 25_000;

export interface Config {
  readonly rules: ConfiguredRules;
  readonly workers: PoolSize;
  /** Those of the rules, with the defaults that suit this container. */
  readonly limits: Limits;
  readonly listeners: readonly ListenerOptions[];
  readonly admin: string | undefined;
  readonly record: RecordOptions | undefined;
  readonly shutdownMilliseconds: number;
  readonly logLevel: LogLevel;
}

/** The keys of all three formats. A new block is a `section` in a file of its own, a key here and a field of `Config`. */
const KEYS = {
  ...RULE_KEYS,
  listeners,
  admin: address,
  record,
  workers: count,
  worker_heap_bytes: size,
  worker_timeout: duration,
  shutdown_timeout: duration,
  log_level: choice(LOG_LEVELS),
};

export const config = section(KEYS, (config): Config | undefined => {
  const {
    admin,
    record,
    shutdown_timeout: shutdownMilliseconds = SHUTDOWN_MILLISECONDS,
    log_level: logLevel = "info",
  } = config.values;
  const [rules, workers, listeners] = [rulesOf(config), workersOf(config), config.required("listeners")];
  if (admin && listeners?.some(({ address }) => reaches(admin, address))) {
    config.place.of("admin").report("is also the address of a listener");
  }
  const limits = limitsOf({ request_bytes: defaultRequestBytes(measureCapacity()), ...config.values.limits });
  return rules && listeners && { rules, workers, limits, listeners, admin, record, shutdownMilliseconds, logLevel };
});

function workersOf({ values, place }: Section<typeof KEYS>): PoolSize {
  const capacity = measureCapacity();
  const count = values.workers ?? defaultWorkerCount(capacity);
  const recordMilliseconds = values.limits?.record_milliseconds ?? DEFAULT_LIMITS.record_milliseconds;
  if (values.worker_timeout !== undefined && values.worker_timeout < recordMilliseconds * 2) {
    place.of("worker_timeout").report("must be at least twice limits.record_milliseconds");
  }
  return {
    count,
    heapBytes: values.worker_heap_bytes ?? defaultHeapBytes(capacity, count),
    hangMilliseconds: values.worker_timeout ?? defaultHangMilliseconds(recordMilliseconds),
  };
}
