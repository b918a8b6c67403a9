import { spawn } from "node:child_process";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";

const PATIENCE_MILLISECONDS = 300_000;

/** Programs that run until the test `t` ends, and a way to wait that fails with their logs if one of them ends first. */
export function daemonsOf(t) {
  const running = new Set();
  const start = ([program, ...args], options) => {
    const child = spawn(program, args, { stdio: ["ignore", "pipe", "pipe"], ...options });
    const closed = new Promise((resolve) => child.on("close", resolve));
    const kill = () => (running.delete(daemon), child.kill("SIGKILL"), closed);
    const daemon = { program, child, log: "", kill };
    child.stdout.resume();
    child.stderr.on("data", (text) => (daemon.log += text));
    t.teardown(kill);
    return once(child, "spawn").then(() => (running.add(daemon), daemon));
  };
  const until = async (what, holds, milliseconds = 200) => {
    for (const deadline = Date.now() + PATIENCE_MILLISECONDS; !(await holds()); await sleep(milliseconds)) {
      if (Date.now() < deadline && [...running].every(({ child }) => (child.exitCode ?? child.signalCode) === null))
        continue;
      const logs = [...running].map(({ program, log }) => `== ${program}\n${log.slice(-2000)}`);
      throw new Error(`waited in vain until ${what}\n${logs.join("\n")}`);
    }
  };
  return { start, until };
}
