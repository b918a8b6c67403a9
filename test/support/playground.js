import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { MAIN } from "./cli.js";

/** Starts `loglathe playground` for the length of the test `t`, and gives its address. */
export async function launchPlayground(t, args = []) {
  const child = spawn(process.execPath, [MAIN, "playground", ...args], { stdio: ["ignore", "ignore", "pipe"] });
  t.teardown(() => child.kill());
  const [line] = await once(createInterface(child.stderr), "line");
  const url = /http:\/\/127\.0\.0\.1:\d+\/\S*/.exec(line)?.[0];
  if (!url) throw new Error(line);
  return url;
}
