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
import { rulesFile, rulesOfListeners } from "./listener-rules.js";
import { listeners } from "./listeners.js";
import { record } from "./record.js";
import { type ConfiguredRules, RULE_KEYS } from "./rules.js";
import { choice, count, duration, size } from "./scalars.js";
import { type Section, section } from "./setting.js";

/** Less than the 30 seconds that Kubernetes gives a pod. */
const SHUTDOWN_MILLISECONDS = 25_000;

export interface ListenerConfig {
  /** Its label in metrics and logs. */
  readonly name: string;
  readonly endpoint: ListenerOptions;
  /** The listeners without rules of their own all have the one object of the top level. */
  readonly rules: ConfiguredRules;
  readonly hasOwnRules: boolean;
  /** False where `name` is made of its protocol and its place in the list. */
  readonly hasOwnName: boolean;
  /** With a name or rules of its own, it has a recording of its own, and its label on every metric that can have one. */
  readonly isSeparate: boolean;
}

export interface Config {
  /** Of each set of rules. */
  readonly workers: PoolSize;
  /** Those of the rules, with the defaults that suit this container. */
  readonly limits: Limits;
  readonly listeners: readonly ListenerConfig[];
  readonly admin: string | undefined;
  readonly record: RecordOptions | undefined;
  readonly shutdownMilliseconds: number;
  readonly logLevel: LogLevel;
}

/** The keys of all three formats. A new block is a `section` in a file of its own, a key here and a field of `Config`. */
const KEYS = {
  ...RULE_KEYS,
  rules_file: rulesFile,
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
  const sections = config.required("listeners") ?? [];
  const { shared, each } = rulesOfListeners(config, sections);
  const listeners = sections.flatMap((listener, index): ListenerConfig[] => {
    const { name, endpoint } = listener;
    const [rules, hasOwnRules] = [each[index], each[index] !== shared];
    const hasOwnName = listener.given("name");
    return endpoint && rules
      ? [{ name, endpoint, rules, hasOwnRules, hasOwnName, isSeparate: hasOwnRules || hasOwnName }]
      : [];
  });
  if (admin && sections.some(({ endpoint }) => endpoint && reaches(admin, endpoint.address))) {
    config.place.of("admin").report("is also the address of a listener");
  }
  const workers = workersOf(config, new Set(each).size);
  const limits = limitsOf({ request_bytes: defaultRequestBytes(measureCapacity()), ...config.values.limits });
  return { workers, limits, listeners, admin, record, shutdownMilliseconds, logLevel };
});

/** Each of the `ruleSets` has workers of its own, and they all share the container's memory. */
function workersOf({ values, place }: Section<typeof KEYS>, ruleSets: number): PoolSize {
  const capacity = measureCapacity();
  const count = values.workers ?? defaultWorkerCount(capacity, ruleSets);
  const recordMilliseconds = values.limits?.record_milliseconds ?? DEFAULT_LIMITS.record_milliseconds;
  if (values.worker_timeout !== undefined && values.worker_timeout < recordMilliseconds * 2) {
    place.of("worker_timeout").report("must be at least twice limits.record_milliseconds");
  }
  return {
    count,
    heapBytes: values.worker_heap_bytes ?? defaultHeapBytes(capacity, count * ruleSets),
    hangMilliseconds: values.worker_timeout ?? defaultHangMilliseconds(recordMilliseconds),
  };
}
