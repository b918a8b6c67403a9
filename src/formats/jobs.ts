// Setting the time-out of a turn costs more than a small request's records do, so small requests share one.
import { BatchRun } from "../engine/batch-run.js";
import type { Engine } from "../engine/engine.js";
import { PATIENT_MILLISECONDS } from "../engine/time-limit.js";
import { Lease } from "../kernel/lease.js";
import { Workspace } from "../record/workspace.js";
import { finishesWithin } from "../runtime/deadline.js";
import { isLoadPostponed } from "../runtime/lazy.js";
import { withLimits } from "../runtime/limits.js";
import { recoverFromOverrun } from "../runtime/overrun.js";
import { inMemory, type Job, type Message, openBatch, runJob, type Summary } from "./transform.js";
import { countOf } from "./wire-batch.js";

const SMALL_BYTES = 16 * 1024;

interface Finished extends Summary {
  readonly messages: readonly Message[];
}

/** Runs a worker's requests side by side. Those that have no `origin` in a file have a shipper waiting for them. */
export function runJobs(engine: Engine, given: readonly Job[]): Promise<Summary>[] {
  const isSmall = ({ request, onRecord }: Job) => request.length <= SMALL_BYTES && !onRecord;
  const mayShare = engine.isReady && !engine.rules.canWait && given.filter(isSmall).length > 1;
  const started = given.map((job): Job | Promise<Summary> => {
    const awaited = { ...job, isAwaited: job.origin === undefined };
    return mayShare && isSmall(job) ? { ...awaited, request: inMemory(job.request) } : runJob(engine, awaited);
  });
  const small = started.filter((job): job is Job => !(job instanceof Promise));
  const finished = small.length > 0 && Lease.isVacant ? runTogether(engine, small) : undefined;
  return started.map((job) => {
    if (job instanceof Promise) return job;
    const result = finished?.get(job);
    return result ? send(job, result) : runJob(engine, job);
  });
}

/** Leaves out each job that is slow, large or malformed, for it to run the usual way. */
function runTogether(engine: Engine, jobs: readonly Job[]): Map<Job, Finished> {
  const finished = new Map<Job, Finished>();
  const lease = new Lease(engine.kernelBytes);
  // A time-out runs no `finally`, so the lease is entered and left outside it.
  const isInTime = lease.run(() =>
    withLimits(engine.limits, () =>
      finishesWithin(Math.min(PATIENT_MILLISECONDS, engine.limits.record_milliseconds), () => {
        for (const job of jobs) {
          const result = finished.has(job) ? undefined : tryAtOnce(engine, job, lease);
          if (isLoadPostponed()) return;
          if (result) finished.set(job, result);
        }
      }),
    ),
  );
  lease.end();
  if (!isInTime) recoverFromOverrun();
  return finished;
}

function tryAtOnce(engine: Engine, job: Job, lease: Lease): Finished | undefined {
  try {
    const workspace = new Workspace(engine.keepsTypes);
    const batch = openBatch(job, workspace);
    const run = new BatchRun(engine, lease, workspace, batch, job);
    while (run.step());
    if (!run.isDone) return undefined;
    const messages = batch.cut().map((runs, index, all) => ({
      bytes: Buffer.from(batch.assemble(runs)),
      records: countOf(runs),
      resumeAt: index === all.length - 1 ? run.resumeAt : (job.from ?? 0),
    }));
    return { counts: run.counts, errors: run.errors, messages };
  } catch {
    return undefined;
  }
}

async function send(job: Job, { messages, counts, errors }: Finished): Promise<Summary> {
  for (const message of messages) {
    const sent = job.send(message);
    if (sent) await sent;
  }
  return { counts, errors };
}
