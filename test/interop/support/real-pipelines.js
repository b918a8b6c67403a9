// Real shippers around the sidecar, or without it, as people run them: each gives its pace and what arrived.
import { spawn } from "node:child_process";
import { EventEmitter, once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import http from "node:http";
import net from "node:net";
import { createInterface } from "node:readline";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import fluentLogger from "fluent-logger";
import { folderWith } from "../../support/folder.js";
import { freePort, isListening } from "../../support/ports.js";
import { startSidecar } from "../../support/sidecar.js";

const LOGS = new URL("../../../../shared/logs/", import.meta.url);
const DEADLINE_MILLISECONDS = 300_000;

/** The lines of HDFS, Spark and ZooKeeper. */
const PATTERNS = [
  String.raw`^(?P<time>\d{6} \d{6}) (?P<pid>\d+) (?P<level>[A-Z]+) (?P<component>[^ :]+): (?P<text>.*)$`,
  String.raw`^(?P<time>\d\d/\d\d/\d\d \S+) (?P<level>[A-Z]+) (?P<component>[^ :]+): (?P<text>.*)$`,
  String.raw`^(?P<time>\d{4}-\S+ \S+) - (?P<level>[A-Z]+) +\[(?P<component>.+?@\d+)\] - (?P<text>.*)$`,
];
const ADDRESS = String.raw`\d+\.\d+\.\d+\.\d+`;
const RULES = [
  ...PATTERNS.map((pattern) => `e_regex("line", r"${pattern}")`),
  `e_set("text", regex_replace(v("text"), r"${ADDRESS}", replace="[address]"), "level", str_lower(v("level")))`,
  'e_drop_fields("line", regex=False)',
].join("\n");

/** What the rules must make of a line, by JavaScript's own regular expressions. */
function parsed(line) {
  const { groups } = PATTERNS.map((pattern) => new RegExp(pattern.replaceAll("?P<", "?<")).exec(line)).find(Boolean);
  return {
    ...groups,
    level: groups.level.toLowerCase(),
    text: groups.text.replace(new RegExp(ADDRESS, "g"), "[address]"),
  };
}

export const hasRealLogs = existsSync(LOGS);

/** Real logs where a folder of them stands beside the project, and else lines of their shapes. */
function readLines() {
  const linesOf = (name) =>
    readFileSync(new URL(`${name}_2k.log`, LOGS), "utf8")
      .trim()
      .split(/\r?\n/);
  if (hasRealLogs) return ["HDFS", "Spark", "Zookeeper"].flatMap(linesOf);
  return Array.from({ length: 2000 }, (_, n) => [
    `240309 090542 ${n} INFO store.Node$Writer: Block ${n * 7919} came from /10.0.${n % 250}.7`,
    `24/03/09 09:05:42 WARN jobs.Runner: Task ${n} took ${n % 97} ms`,
    `2024-03-09 09:05:42,${n % 1000} - INFO  [Peer[id=1]:Election@${n}] - Vote from /10.1.2.${n % 250}:3888`,
  ]).flat();
}

/** Numbered lines, and a check of the records that they become. */
class Traffic extends EventEmitter {
  wrong = [];
  #lines = readLines();
  #seen = new Set();

  constructor(count, isTransformed) {
    super();
    this.count = count;
    this.expected = this.#lines.map((line) => (isTransformed ? parsed(line) : { line }));
  }

  *records() {
    for (let n = 0; n < this.count; n++) yield { n, line: this.#lines[n % this.#lines.length] };
  }

  receive({ n, ...record }) {
    if (!isDeepStrictEqual(record, this.expected[n % this.expected.length]) && this.wrong.length < 3)
      this.wrong.push(record);
    if (this.#seen.add(n).size === this.count) this.emit("complete");
  }

  /** Starts the clock, and resolves when every record has arrived. */
  async arrival(sidecar) {
    const startedAt = performance.now();
    await once(this, "complete", { signal: AbortSignal.timeout(DEADLINE_MILLISECONDS) });
    const recordsPerSecond = this.count / ((performance.now() - startedAt) / 1000);
    return { recordsPerSecond, arrived: this.#seen.size, wrong: this.wrong, metrics: await sidecar?.metrics() };
  }
}

/** Vector loops back into itself with 32 requests out, and its `http` sink answers when its batch is full or a second old. */
export async function runVector(scope, count, hasSidecar) {
  const traffic = new Traffic(count, hasSidecar);
  const server = http.createServer(async (request, response) => {
    const body = await text(request);
    response.end();
    for (const { timestamp, source_type, host, ...record } of JSON.parse(body)) {
      if (timestamp && source_type && host) traffic.receive(record);
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  scope.teardown(() => server.close().closeAllConnections());
  const returning = `127.0.0.1:${await freePort()}`;
  const sidecar = hasSidecar ? await startBetween(scope, "vector", returning) : undefined;
  const config = {
    data_dir: ".",
    acknowledgements: { enabled: true },
    sources: { app: { type: "stdin", decoding: { codec: "json" } }, back: { type: "vector", address: returning } },
    sinks: {
      loop: { type: "vector", inputs: ["app"], address: sidecar?.address ?? returning, request: { concurrency: 32 } },
      out: {
        type: "http",
        inputs: ["back"],
        uri: `http://127.0.0.1:${server.address().port}`,
        encoding: { codec: "json" },
      },
    },
  };
  const cwd = folderWith(scope, { "vector.json": JSON.stringify(config) });
  const vector = await startShipper(scope, ["vector", "--quiet", "--config", "vector.json"], cwd, returning);
  const input = [...traffic.records()].map((record) => `${JSON.stringify(record)}\n`).join("");
  const arrival = traffic.arrival(sidecar);
  vector.stdin.write(input);
  return arrival;
}

/** fluent-logger sends one record a message and asks for no acknowledgement, to a Fluent Bit that is 5 ms away. */
export async function runFluentLogger(scope, count, hasSidecar) {
  const traffic = new Traffic(count, hasSidecar);
  const port = await freePort();
  const flags = `--quiet --flush=0.05 -i forward -p listen=127.0.0.1 -p port=${port} -o stdout -p format=json_lines -p json_date_key=false`;
  const fluentBit = await startShipper(scope, ["fluent-bit", ...flags.split(" ")], undefined, `127.0.0.1:${port}`);
  createInterface(fluentBit.stdout).on("line", (line) => line.startsWith("{") && traffic.receive(JSON.parse(line)));
  const distant = await startDelay(scope, port, 5);
  const sidecar = hasSidecar ? await startBetween(scope, "forward", distant) : undefined;
  const logger = fluentLogger.createFluentSender("app", {
    host: "127.0.0.1",
    port: portOf(sidecar?.address ?? distant),
  });
  scope.teardown(() => logger.end());
  const arrival = traffic.arrival(sidecar);
  for (const record of traffic.records()) {
    if (record.n % 100 === 99) await new Promise((resolve) => logger.emit(record, resolve));
    else logger.emit(record);
  }
  return arrival;
}

const portOf = (address) => Number(address.split(":")[1]);

function startBetween(scope, protocol, nextHop) {
  return startSidecar(scope, { rules: RULES, listeners: [{ protocol, listen: 0, forward_to: nextHop }] });
}

/** Resolves once the shipper listens on `address`. */
async function startShipper(scope, [program, ...flags], cwd, address) {
  const child = spawn(program, flags, { cwd, stdio: ["pipe", "pipe", "inherit"] });
  const exited = once(child, "exit");
  child.stdin.on("error", () => undefined);
  scope.teardown(() => child.kill("SIGKILL") && exited);
  while (!(await isListening(portOf(address)))) {
    if (await Promise.race([exited, sleep(50)])) throw new Error(`${program} ended before it listened`);
  }
  return child;
}

/** A proxy that holds each answer back for `milliseconds`. Gives its address. */
async function startDelay(scope, port, milliseconds) {
  const server = net.createServer({ noDelay: true }, (near) => {
    const far = net.connect({ host: "127.0.0.1", port, noDelay: true });
    near.pipe(far).on("data", (chunk) => setTimeout(() => near.write(chunk), milliseconds));
    for (const socket of [near, far])
      socket.on("error", () => undefined).on("close", () => near.destroy() && far.destroy());
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  scope.teardown(() => void server.close());
  return `127.0.0.1:${server.address().port}`;
}
