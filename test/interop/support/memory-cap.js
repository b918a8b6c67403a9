import { existsSync, mkdirSync, readFileSync, rmdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

/**
 * A cgroup that limits memory to `bytes`, inside this process's own, so that the limits around that still hold. Gives
 * `launcher`, the command that runs another in it, or undefined where the machine allows none.
 */
export function capMemory(bytes) {
  const membership = readFileSync("/proc/self/cgroup", "utf8");
  const version1 = /^\d+:memory:(.*)$/m.exec(membership)?.[1];
  const own = version1 ? join("memory", version1) : (/^0::(.*)$/m.exec(membership)?.[1] ?? "");
  const group = join("/sys/fs/cgroup", own, `loglathe-test-${process.pid}`);
  const [limit, swapLimit, swapBytes] = version1
    ? ["memory.limit_in_bytes", "memory.memsw.limit_in_bytes", bytes]
    : ["memory.max", "memory.swap.max", 0];
  // The flag keeps a folder that is no cgroup from passing for one.
  const set = (name, value) => writeFileSync(join(group, name), String(value), { flag: "r+" });
  const remove = async () => {
    // Workers end a moment after their parent.
    for (let tries = 0; tries < 100 && readFileSync(join(group, "cgroup.procs"), "utf8") !== ""; tries++)
      await sleep(100);
    rmdirSync(group);
  };
  try {
    mkdirSync(group);
    set(limit, bytes);
    if (existsSync(join(group, swapLimit))) set(swapLimit, swapBytes);
  } catch {
    if (existsSync(group)) rmdirSync(group);
    return undefined;
  }
  return { launcher: ["sh", "-c", 'echo $$ > "$0" && exec "$@"', join(group, "cgroup.procs")], remove };
}
