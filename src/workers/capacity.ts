import { readFileSync } from "node:fs";
import { availableParallelism, totalmem } from "node:os";
import { dirname, join } from "node:path/posix";
import { DEFAULT_LIMITS } from "../runtime/limits.js";

const MiB = 1024 * 1024;
/** What the main process and the requests in flight take of a container's memory. */
const RESERVED_BYTES = 128 * MiB;
/** A worker needs as much again as its heap: for buffers, and for its double during a reload. */
const HEAP_SHARE = 1 / 2;
const SMALLEST_HEAP_BYTES = 96 * MiB;
const UNCONSTRAINED_HEAP_BYTES = 256 * MiB;
/** A request is in memory several times over: in the decompressor, in both processes, and as its results. */
const REQUEST_SHARE = 1 / 32;
/** More than the shippers send, as the examples configure them. */
const SMALLEST_REQUEST_BYTES = 8 * MiB;
const HANG_MILLISECONDS = 30_000;

/** What the process may use. `memoryBytes` is undefined where no container limits it. */
export interface Capacity {
  readonly cpus: number;
  readonly memoryBytes: number | undefined;
}

/** Reads the limits of cgroup v1 and v2, which Node 20 leaves out of `availableParallelism`. */
export function measureCapacity(root = "/"): Capacity {
  const read = (path: string) => readOptional(join(root, path));
  const membership = read("/proc/self/cgroup");
  const least = (controller: string, limitIn: (folder: string) => number) =>
    Math.min(
      ...foldersOf(membership, controller)
        .map(limitIn)
        .filter((limit) => limit > 0),
    );
  const quota = least("cpu", (folder) => {
    const version1 = () => `${read(`${folder}/cpu.cfs_quota_us`)} ${read(`${folder}/cpu.cfs_period_us`)}`;
    const [allowed, period] = (read(`${folder}/cpu.max`) || version1()).split(" ");
    return Number(allowed) / Number(period);
  });
  const memory = least("memory", (folder) =>
    Number(read(`${folder}/memory.max`) || read(`${folder}/memory.limit_in_bytes`)),
  );
  return { cpus: Math.min(quota, availableParallelism()), memoryBytes: memory < totalmem() ? memory : undefined };
}

/** One for each whole CPU, as far as the memory goes: a pod with no CPU limit sees all of its node's. */
export function defaultWorkerCount({ cpus, memoryBytes = Infinity }: Capacity, pools = 1): number {
  const affordable = ((memoryBytes - RESERVED_BYTES) * HEAP_SHARE) / SMALLEST_HEAP_BYTES / pools;
  return Math.max(1, Math.floor(Math.min(cpus, affordable)));
}

export function defaultHeapBytes({ memoryBytes }: Capacity, workers: number): number {
  if (memoryBytes === undefined) return UNCONSTRAINED_HEAP_BYTES;
  return Math.max(SMALLEST_HEAP_BYTES, Math.floor(((memoryBytes - RESERVED_BYTES) * HEAP_SHARE) / workers));
}

/** A request that the container cannot hold would end the process each time it is sent again. */
export function defaultRequestBytes({ memoryBytes = Infinity }: Capacity): number {
  const affordable = Math.max(SMALLEST_REQUEST_BYTES, Math.floor(memoryBytes * REQUEST_SHARE));
  return Math.min(affordable, DEFAULT_LIMITS.request_bytes);
}

/** Long enough for the time limit on a record to act first. */
export function defaultHangMilliseconds(recordMilliseconds = DEFAULT_LIMITS.record_milliseconds): number {
  return Math.max(HANG_MILLISECONDS, recordMilliseconds * 3);
}

/** The process's group and those above it, each of which can set a limit. In a container its own is the top one. */
function foldersOf(membership: string, controller: string): string[] {
  return membership.split("\n").flatMap((line) => {
    const [, controllers, group] = /^\d+:([^:]*):(\/.*)$/.exec(line) ?? [];
    if (group === undefined || (controllers !== "" && !controllers!.split(",").includes(controller))) return [];
    const groups = [group];
    while (groups.at(-1) !== "/") groups.push(dirname(groups.at(-1)!));
    return groups.map((path) => join("/sys/fs/cgroup", controllers === "" ? "" : controller, path));
  });
}

function readOptional(path: string): string {
  try {
    return readFileSync(path, "utf8").trim();
  } catch {
    return "";
  }
}
