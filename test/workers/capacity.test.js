import { availableParallelism } from "node:os";
import t from "tap";
import { defaultHeapBytes, defaultRequestBytes, defaultWorkerCount, measureCapacity } from "#dist/workers/capacity.js";
import { folderWith } from "../support/folder.js";

const MiB = 1024 * 1024;
const UNLIMITED = { cpus: availableParallelism(), memoryBytes: undefined };

function capacityOf(t, membership, files) {
  const mounted = Object.entries(files).map(([path, text]) => [`sys/fs/cgroup/${path}`, `${text}\n`]);
  return measureCapacity(folderWith(t, { "proc/self/cgroup": membership, ...Object.fromEntries(mounted) }));
}

t.test("cgroup v2", async (t) => {
  t.same(capacityOf(t, "0::/\n", { "cpu.max": "50000 100000", "memory.max": 512 * MiB }), {
    cpus: 0.5,
    memoryBytes: 512 * MiB,
  });
  t.same(capacityOf(t, "0::/\n", { "cpu.max": "max 100000", "memory.max": "max" }), UNLIMITED);
  const nested = { "pod/cpu.max": "25000 100000", "pod/app/cpu.max": "75000 100000" };
  t.equal(capacityOf(t, "0::/pod/app\n", nested).cpus, 0.25, "a group above can be the tighter");
});

t.test("cgroup v1", async (t) => {
  const membership = "4:memory:/docker/abc\n3:cpuset:/\n2:cpu,cpuacct:/docker/abc\n";
  const files = (quota, memory) => ({
    "cpu/cpu.cfs_quota_us": quota,
    "cpu/cpu.cfs_period_us": 100000,
    "memory/memory.limit_in_bytes": memory,
  });
  t.same(capacityOf(t, membership, files(80000, 256 * MiB)), { cpus: 0.8, memoryBytes: 256 * MiB });
  t.same(capacityOf(t, membership, files(-1, "9223372036854771712")), UNLIMITED);
});

t.test("no cgroups", async (t) => t.same(measureCapacity(folderWith(t)), UNLIMITED));

t.test("defaults", async (t) => {
  t.same(
    [0.1, 1, 2.5, 8].map((cpus) => defaultWorkerCount({ cpus })),
    [1, 1, 2, 8],
  );
  t.equal(defaultWorkerCount({ cpus: 64, memoryBytes: 512 * MiB }), 2);
  t.equal(defaultHeapBytes({ memoryBytes: 512 * MiB }, 1), 192 * MiB);
  t.same(
    [128 * MiB, 512 * MiB, 8192 * MiB, undefined].map((memoryBytes) => defaultRequestBytes({ memoryBytes }) / MiB),
    [8, 16, 64, 64],
  );
  t.equal(defaultHeapBytes({ memoryBytes: 128 * MiB }, 1), 96 * MiB);
});
