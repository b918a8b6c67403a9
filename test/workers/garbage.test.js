import { spawnSync } from "node:child_process";
import t from "tap";

// In a process of its own, since it sets V8's flags, and V8 says on standard error which it does not know.
const PROGRAM = `
  import { getHeapSpaceStatistics } from "node:v8";
  import { collectBuffers, collectRecords } from "${import.meta.resolve("#dist/workers/garbage.js")}";

  const MiB = 1024 * 1024;
  const used = () => getHeapSpaceStatistics().find(({ space_name }) => space_name === "new_space").space_used_size;
  function isCollected(collect, bytes, garbage) {
    while (used() < garbage) globalThis.litter = Array(1000).fill(0);
    collect(bytes);
    return used() < garbage;
  }
  console.log(JSON.stringify({
    "a batch that left much": isCollected(collectRecords, MiB, 6 * MiB),
    "a batch that left little": isCollected(collectRecords, MiB, 2 * MiB),
    "a few buffers": isCollected(collectBuffers, 1024, 2 * MiB),
    "many buffers": isCollected(collectBuffers, 4 * MiB, 2 * MiB),
  }));
`;

t.test("garbage is collected once there is enough of it", async (t) => {
  const options = ["--min-semi-space-size=16", "--input-type=module", "--eval", PROGRAM];
  const { stdout, stderr } = spawnSync(process.execPath, options, { encoding: "utf8" });
  t.equal(stderr, "");
  t.strictSame(JSON.parse(stdout), {
    "a batch that left much": true,
    "a batch that left little": false,
    "a few buffers": false,
    "many buffers": true,
  });
});
