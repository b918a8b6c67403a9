import { Checkpoint } from "../recordings/checkpoint.js";
import { Comparison } from "../recordings/comparison.js";
import { parseCursor } from "../recordings/cursor.js";
import type { RecordedBatch } from "../recordings/format.js";
import { recordingOf } from "../recordings/folders.js";
import { Recording } from "../recordings/recording.js";
import { toNdjson } from "../formats/json/shown.js";
import { replayBatch } from "../recordings/replay.js";
import type { Consumer } from "./consumer.js";
import { inspectionFor, type InspectionFlags, type RuleFlags } from "./flags.js";
import type { Inspection } from "./inspection.js";
import { asLines, paintChanges, printThrough, warn } from "./print.js";
import type { SendFlags } from "./replay-to.js";
import { loadRules } from "./rules.js";
import { Tally } from "./tally.js";
import { LoglatheError } from "../runtime/errors.js";

export interface ReplayFlags extends RuleFlags, InspectionFlags, SendFlags {
  from: string;
  follow?: boolean;
  checkpoint?: string;
  diff?: string;
}

/** With `--to` the rules are the sidecar's, so the recording may be the only argument. */
export async function replay(first: string, second: string | undefined, flags: ReplayFlags): Promise<void> {
  if (second === undefined && !flags.to)
    throw new LoglatheError("usage", "replay takes a file of rules and a recording");
  if (!flags.to && (flags.tokenFile ?? flags.tls ?? flags.caFile ?? flags.certFile ?? flags.keyFile)) {
    throw new LoglatheError("usage", "the flags of a token and of TLS need --to");
  }
  if (second !== undefined && flags.to) warn(`the sidecar runs its own rules, so ${first} is not used`);
  const cursor = parseCursor(flags.from);
  const recording = await Recording.open(await recordingOf(second ?? first, flags.listener));
  const checkpoint = flags.checkpoint === undefined ? undefined : new Checkpoint(flags.checkpoint);
  const start = (await checkpoint?.resume(recording)) ?? { nextSequence: await recording.locate(cursor) };
  const signal = flags.follow ? untilInterrupted() : undefined;
  const inspection = await inspectionFor(flags);
  const consumer = await consumerFor(first, { ...flags, recordingName: recording.name }, signal, inspection);
  try {
    // What arrives after `latest` must not be missed by a restart that comes before the first batch.
    checkpoint?.advance(start);
    await checkpoint?.saved();
    const from = { kind: "at-sequence", sequence: start.nextSequence } as const;
    for await (const batch of recording.batches({ from, follow: flags.follow, signal, onLoss: warn })) {
      await consumer.take(batch);
      await inspection?.afterBatch(batch.sequence);
      checkpoint?.advance({ nextSequence: batch.sequence + 1, lastArrival: batch.arrivedAt });
    }
    await consumer.finish();
    inspection?.finish();
  } finally {
    await consumer.close();
    await checkpoint?.saved();
  }
}

async function consumerFor(
  rulesFile: string,
  flags: ReplayFlags,
  signal?: AbortSignal,
  inspection?: Inspection,
): Promise<Consumer> {
  if (flags.to) return (await import("./replay-to.js")).sending(flags, signal);
  return flags.diff === undefined
    ? printing(rulesFile, flags, inspection)
    : comparing(flags.diff, rulesFile, flags, inspection);
}

function printing(rulesFile: string, flags: ReplayFlags, inspection?: Inspection): Consumer {
  const rules = replayer(rulesFile, flags, inspection);
  const tally = new Tally(flags);
  return {
    async take(batch) {
      const outcome = await rules.run(batch);
      if (!outcome) return;
      await printThrough(toNdjson(outcome.records));
      tally.add(outcome);
    },
    finish: () => tally.finish(),
    close: () => rules.close(),
  };
}

function comparing(oldFile: string, newFile: string, flags: ReplayFlags, inspection?: Inspection): Consumer {
  const [oldRules, newRules] = [replayer(oldFile, flags), replayer(newFile, flags, inspection)];
  const comparison = new Comparison();
  const tally = new Tally(flags);
  return {
    async take(batch) {
      const before = await oldRules.run(batch);
      const after = before && (await newRules.run(batch));
      if (!before || !after) return;
      const placeOf = (position: number) => `batch ${batch.sequence}, record ${position}`;
      await printThrough(asLines(paintChanges(comparison.add(placeOf, before, after))));
      tally.add(after);
    },
    async finish() {
      tally.finish();
      await printThrough(asLines(comparison.totals()));
    },
    close: () => Promise.all([oldRules.close(), newRules.close()]),
  };
}

/** Rules whose clock shows the time at which the batch arrived, as it did live. */
function replayer(file: string, flags: RuleFlags, inspection?: Inspection) {
  let now = Date.now();
  const { engine } = loadRules(file, flags, { now: () => now, observer: inspection?.observer });
  return {
    run(batch: RecordedBatch) {
      now = batch.arrivedAt;
      return replayBatch(engine, batch, warn);
    },
    close: () => engine.close(),
  };
}

/** The first signal lets the batch in hand finish. A second one ends the process. */
function untilInterrupted(): AbortSignal {
  const controller = new AbortController();
  for (const name of ["SIGINT", "SIGTERM"]) process.once(name, () => controller.abort());
  return controller.signal;
}
