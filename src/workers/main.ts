// The code of a worker thread.
import { setImmediate as nextTurn } from "node:timers/promises";
import { parentPort, resourceLimits, workerData } from "node:worker_threads";
import { watchProgress } from "../runtime/deadline.js";
import { Engine } from "../engine/engine.js";
import type { RecordError } from "../record/record.js";
import { watchGrowth } from "../formats/bytes/output.js";
import { codecNamed } from "../shippers/codecs.js";
import { transform } from "../formats/transform.js";
import { watchLargeValues, watchManyValues } from "../runtime/limits.js";
import { asBuffer } from "../values/utf8.js";
import { OUT_OF_MEMORY_EXIT, toFault } from "./faults.js";
import { collectRecords } from "./garbage.js";
import { HeapGuard } from "./heap-guard.js";
import type { Command, Failure, Report, Task, WorkerData } from "./messages.js";
import { probe } from "./probe.js";

const MiB = 1024 * 1024;
const LARGE_REQUEST_BYTES = 8 * MiB;
/** An output doubles as it grows, and is copied once more when it is cut into messages. */
const MOST_GROWTH_BYTES = (resourceLimits.maxOldGenerationSizeMb! * MiB) / 4;

const port = parentPort!;
const { rules, pulse, pulseMilliseconds } = workerData as WorkerData;
let bytesUnderWay = 0;

const runOutOfMemory = () => process.exit(OUT_OF_MEMORY_EXIT);
const guard = new HeapGuard(runOutOfMemory);
watchLargeValues(() => guard.arm());
watchManyValues(() => guard.endIfFull());
// The parts of a split share their fields on the heap, but each is written out, into memory that V8 does not limit.
watchGrowth((bytes) => bytes > bytesUnderWay * 2 + MOST_GROWTH_BYTES && runOutOfMemory());

const beat = () => void Atomics.add(pulse, 0, 1);
setInterval(beat, pulseMilliseconds);
// A batch of slow records keeps the timer waiting, but is not stuck.
watchProgress(() => {
  beat();
  guard.armIfNearlyFull();
});

try {
  const engine = new Engine(rules.text, {
    ...rules.options,
    onStoreEvent: (event) => report({ kind: "store", event }),
    onWarning: (warning) => report({ kind: "warning", warning }),
  });
  port.on("message", (command: Command) => void obey(engine, command));
  await engine.ready();
  report({ kind: "ready", warnings: engine.warnings });
} catch (error) {
  report({ kind: "unable", fault: toFault(error) });
}

async function obey(engine: Engine, command: Command): Promise<void> {
  if (command.kind === "close") return engine.close().finally(() => report({ kind: "closed" }));
  // Node hands over up to 1,000 messages in one turn, which would keep timers and stores waiting under load.
  await nextTurn();
  const { length } = command.request;
  bytesUnderWay += length;
  try {
    await perform(engine, command.id, command.task, asBuffer(command.request));
  } catch (error) {
    report({ kind: "failed", id: command.id, fault: toFault(error) });
  } finally {
    bytesUnderWay -= length;
    collectRecords(length);
  }
}

async function perform(engine: Engine, id: number, task: Task, request: Buffer): Promise<void> {
  const codec = await codecNamed(task.codec);
  if (request.length >= LARGE_REQUEST_BYTES) guard.arm();
  if (task.kind === "probe") {
    await probe(engine, codec, request, task.from, (finding) => report({ kind: "found", id, finding }));
    return report({ kind: "done", id });
  }
  const { messages, counts, errors } = await transform(engine, codec, request, task.options);
  const owned = messages.map(withOwnMemory);
  const memory = new Set(owned.map(({ buffer }) => buffer as ArrayBuffer));
  report({ kind: "done", id, processed: { messages: owned, counts, failures: byPlace(errors) } }, [...memory]);
}

function report(message: Report, transferred?: ArrayBuffer[]): void {
  port.postMessage(message, transferred);
}

/** A small buffer may be a slice of Node's pool, which must stay on this thread. */
function withOwnMemory(bytes: Buffer): Uint8Array {
  return bytes.buffer.byteLength > Buffer.poolSize ? bytes : new Uint8Array(bytes);
}

function byPlace(errors: readonly RecordError[]): Failure[] {
  const failures = new Map<string, Failure>();
  for (const error of errors) {
    const place = `${error.line}:${error.column}`;
    if (!failures.has(place)) failures.set(place, { first: error, count: 0 });
    failures.get(place)!.count++;
  }
  return [...failures.values()];
}
