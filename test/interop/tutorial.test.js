import { spawn } from "node:child_process";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import t from "tap";
import { blocksOf, exchangesOf, readPage, terminal } from "../support/manual.js";
import { freePort } from "../support/ports.js";
import { versionOf } from "./support/example-loop.js";

const skip = !versionOf("vector") && "vector is not on the PATH";

t.setTimeout(300_000);
t.test("the tutorial's pipeline gives what it shows", { skip, timeout: 180_000 }, async (t) => {
  let page = readPage("tutorial");
  for (const port of [6000, 6001, 9464]) page = page.replaceAll(`127.0.0.1:${port}`, `127.0.0.1:${await freePort()}`);
  const blocks = blocksOf(page);
  const { save, run, options } = terminal(t);
  for (const { file, body } of blocks) if (file) save(file, body);

  const [servers, results] = blocks.slice(-2);
  const commands = servers.body.trim().split("\n");
  const children = commands.map((command) => spawn("sh", ["-c", `exec ${command}`], { ...options, stdio: "ignore" }));
  const exits = children.map((child) => once(child, "exit"));
  try {
    const deadline = Date.now() + 90_000;
    t.equal(exchangesOf(results).length, 3);
    for (const { command, shown } of exchangesOf(results)) {
      while ((await run(command)) !== shown && Date.now() < deadline) await sleep(250);
      t.equal(await run(command), shown, command);
    }
  } finally {
    for (const child of children) child.kill("SIGKILL");
    await Promise.all(exits);
  }
});
