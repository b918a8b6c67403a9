import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, existsSync, readFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { folderWith } from "../../support/folder.js";
import { startSidecar } from "../../support/sidecar.js";

const example = (path) => readFileSync(new URL(`../../../examples/${path}`, import.meta.url), "utf8");
const PORT = /(?<=127\.0\.0\.1:|port: )\d+/g;
const NUMBERED = 3000;
/** More than any shipper makes by default before it drops a request. */
const FAILED_TRIES = 3;

/** The first line of `program --version`, or undefined where it is not on the PATH. */
export function versionOf(program) {
  return spawnSync(program, ["--version"], { encoding: "utf8" }).stdout?.split("\n")[0];
}

/** A line of JSON, with the one integer of the shop's records that a double cannot hold. */
export function parseExactly(line) {
  return JSON.parse(line, (name, value) => (name === "id" ? BigInt(/"id": ?(\d+)/.exec(line)[1]) : value));
}

/**
 * Runs a pair of configurations of examples/, with free ports for theirs and changed by `edit` alone. The shop's batch
 * must come out on the right routes; then numbered lines must all come out, though the sidecar is killed meanwhile.
 */
export async function checkExample(
  t,
  { shipper, sidecar: sidecarFile, command, edit = (text) => text, env, recordsOf, id },
) {
  const texts = await withFreePorts([shipper, sidecarFile].map((path) => edit(example(path))));
  const folder = folderWith(t, {
    "shop/rules.dsl": example("shop/rules.dsl"),
    "run/shipper.yaml": texts[0],
    "run/app.log": example("shop/batch.ndjson"),
  });
  const cwd = join(folder, "run");
  const start = () => startSidecar(t, texts[1], { folder: cwd, env });
  const sidecar = await start();
  const until = startShipper(t, command, { cwd, env: { ...process.env, ...env } });
  const output = (route) => {
    const path = join(cwd, `${route}.ndjson`);
    return existsSync(path)
      ? readFileSync(path, "utf8")
          .split("\n")
          .slice(0, -1)
          .flatMap((line) => recordsOf(line, route))
      : [];
  };

  await until(() => output("main").length >= 3 && output("audit").length > 0 && output("errors").length > 0);
  const access = { client: "198.51.100.7", time: "2026-03-14 09:26:53+00:00", method: "GET", path: "/cart" };
  t.strictSame(output("main"), [
    { app: "gateway", level: "info", ...access, status: "200", outcome: "ok" },
    { app: "orders", level: "info", order: 812, sku: "tea", qty: "2" },
    { app: "orders", level: "info", order: 812, sku: "cup", qty: "1" },
  ]);
  t.strictSame(output("audit"), [
    {
      app: "payments",
      level: "info",
      message: "charged card ****1111",
      id: id ?? 9007199254740993n,
      __output__: "audit",
    },
  ]);
  t.match(output("errors"), [{ message: "upstream reset the connection", __error__: /line 9/, __output__: "errors" }]);

  const recordOf = (n) => ({ app: "counter", n, message: `line ${n} é` });
  const write = (from) => {
    const lines = Array.from({ length: NUMBERED }, (_, n) => `${JSON.stringify(recordOf(from + n))}\n`);
    appendFileSync(join(cwd, "app.log"), lines.join(""));
  };
  const numbered = () => output("main").slice(3);
  write(0);
  await until(() => numbered().length > 0);
  await sidecar.stop("SIGKILL");
  write(NUMBERED);
  await hangUpOnCallers(sidecar.addresses, (count) => until(() => count() >= FAILED_TRIES));
  const restarted = await start();
  await until(() => new Set(numbered().map(({ n }) => n)).size >= 2 * NUMBERED);

  const damaged = numbered().filter(
    (record) => !(record.n < 2 * NUMBERED && isDeepStrictEqual(record, recordOf(record.n))),
  );
  t.strictSame(
    damaged.slice(0, 3),
    [],
    `${2 * NUMBERED} lines arrived, ${numbered().length - 2 * NUMBERED} of them twice`,
  );
  t.equal(await restarted.stop(), 0);
  t.strictSame(
    [...sidecar.log, ...restarted.log].filter(({ level }) => level === "error"),
    [],
  );
}

/**
 * Runs a shipper's configuration, in which the sidecar is at port 1 and its next hop at port 2, with `lines` in app.log.
 * Gives the JSON values of out.ndjson, once `isComplete` accepts them.
 */
export async function runLoop(t, { command, shipper, protocol, rules, lines, isComplete }) {
  const listener = `listeners: [{ protocol: ${protocol}, listen: "127.0.0.1:1", forward_to: "127.0.0.1:2" }]`;
  const [shipperText, listeners] = await withFreePorts([shipper, listener]);
  const cwd = folderWith(t, { "shipper.yaml": shipperText, "app.log": `${lines.join("\n")}\n`, "rules.dsl": rules });
  await startSidecar(t, `rules_file: rules.dsl\nworkers: 1\nadmin: 127.0.0.1:0\n${listeners}`, { folder: cwd });
  const path = join(cwd, "out.ndjson");
  const output = () =>
    (existsSync(path) ? readFileSync(path, "utf8").split("\n").slice(0, -1) : []).map((line) => JSON.parse(line));
  await startShipper(t, command, { cwd })(() => isComplete(output()));
  return output();
}

/** Gives a way to wait for a condition, which fails with the shipper's log where that ends or time runs out. */
function startShipper(t, [program, ...flags], options) {
  const child = spawn(program, [...flags, "--config", "shipper.yaml"], options);
  const exited = once(child, "close");
  let log = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (log += text));
  t.teardown(() => (child.kill("SIGKILL"), exited));
  return async (isMet) => {
    for (const deadline = Date.now() + 180_000; !isMet(); await sleep(200)) {
      const hasEnded = child.exitCode !== null || child.signalCode !== null;
      if (hasEnded || Date.now() > deadline) throw new Error(`never came true: ${isMet}\n${log.slice(-4000)}`);
    }
  };
}

async function listenOn(port, onConnection) {
  const server = createServer(onConnection).listen(port, "127.0.0.1");
  await once(server, "listening");
  return server;
}

const closeAll = (servers) => Promise.all(servers.map((server) => once(server.close(), "close")));

export async function withFreePorts(texts) {
  const servers = new Map();
  for (const port of new Set(texts.join("\n").match(PORT))) servers.set(port, await listenOn(0));
  const changed = texts.map((text) => text.replace(PORT, (port) => servers.get(port).address().port));
  await closeAll([...servers.values()]);
  return changed;
}

/** Stands in for a sidecar that is down, so that the shipper's tries can be counted. */
async function hangUpOnCallers(addresses, wait) {
  let count = 0;
  const hangUp = (socket) => (count++, socket.destroy());
  const servers = await Promise.all(addresses.map((address) => listenOn(Number(address.split(":")[1]), hangUp)));
  await wait(() => count).finally(() => closeAll(servers));
}

/** An `edit` that makes each replacement in whichever of the two files has its text. */
export function replacing(replacements) {
  return (text) => Object.entries(replacements).reduce((text, [old, fresh]) => text.replaceAll(old, fresh), text);
}
