import type { Engine } from "../../engine/engine.js";
import { runJobs } from "../../formats/jobs.js";
import type { Job, Message, Summary } from "../../formats/transform.js";
import type { Codec } from "../../formats/codec.js";
import type { RecordError } from "../../record/record.js";
import { codecNamed } from "../../shippers/codecs.js";
import { abandonedError } from "../../transport/delivery/verdicts.js";
import { toFault } from "../faults.js";
import { type Command, type Failure, type JobCommand, RESULT_WINDOW_BYTES } from "../messages.js";
import { report, reportNow } from "./reports.js";
import { PipedRequest } from "./requests.js";

/** Jobs share a turn until their requests add up to this. */
const TURN_BYTES = 128 * 1024;
/** A job that has sent this much asks whether to go on. An ordinary request gives less, and never waits. */
const UNASKED_BYTES = 3 * 1024 * 1024;
/** A turn that has not ended has an instance of the kernel. A second lets small requests pass a slow one. */
const MOST_TURNS = 2;
/** Rules with look-ups spend most of their time waiting. */
const MOST_TURNS_WITH_LOOKUPS = 16;

interface Queued {
  readonly command: JobCommand;
  readonly request: PipedRequest;
}

/** Runs a worker's jobs in the order of their arrival, and only as fast as the main process has room for the results. */
export class JobRunner {
  private readonly queued: Queued[] = [];
  private readonly waiting = new Map<number, { resolve(): void; reject(error: Error): void }>();
  private credit = RESULT_WINDOW_BYTES;
  private isTurnComing = false;
  private turns = 0;

  constructor(private readonly engine: Engine) {}

  obey(command: Exclude<Command, { kind: "load" | "close" }>): void {
    if (command.kind === "job") {
      this.queued.push({ command, request: new PipedRequest(command.bytes) });
    } else if (command.kind === "credit") {
      this.credit += command.bytes;
    } else {
      const job = this.waiting.get(command.id)!;
      this.waiting.delete(command.id);
      if (command.kind === "resume") job.resolve();
      else job.reject(abandonedError());
    }
    this.planTurn();
  }

  /** Between turns, timers and stores get theirs. By the next one a job has ended, unless it waits for something. */
  private planTurn(): void {
    const next = this.queued[0]?.command;
    // The results that use up the credit may be waiting for those of a traced job, which is older than they are.
    if (this.isTurnComing || !next || (this.credit <= 0 && !next.isTraced)) return;
    if (this.turns - this.waiting.size >= (this.engine.rules.canWait ? MOST_TURNS_WITH_LOOKUPS : MOST_TURNS)) return;
    this.isTurnComing = true;
    setImmediate(() => void this.takeTurn());
  }

  private async takeTurn(): Promise<void> {
    let count = 1;
    let bytes = this.queued[0]!.command.bytes;
    while (count < this.queued.length && (bytes += this.queued[count]!.command.bytes) <= TURN_BYTES) count++;
    const turn = this.queued.splice(0, count);
    const jobs: Job[] = [];
    for (const queued of turn) jobs.push(this.jobOf(queued, await codecNamed(queued.command.codec)));
    const finished = runJobs(this.engine, jobs).map((summary, index) => finish(turn[index]!.command.id, summary));
    turn.at(-1)!.request.skipIfUnread();
    this.turns++;
    void Promise.all(finished).then(() => {
      this.turns--;
      this.planTurn();
    });
    // Only once this turn's results have been sent is it known what credit is left.
    setImmediate(() => {
      this.isTurnComing = false;
      this.planTurn();
    });
  }

  private jobOf({ command, request }: Queued, codec: Codec): Job {
    const { id, maxBytes, origin, from, failing, isTraced } = command;
    let unaskedBytes = 0;
    const send = ({ bytes, records, resumeAt }: Message) => {
      this.credit -= bytes.length;
      unaskedBytes += bytes.length;
      const isWaiting = this.credit <= 0 || unaskedBytes >= UNASKED_BYTES;
      report({ kind: "result", id, records, resumeAt, isWaiting }, bytes);
      if (!isWaiting) return;
      unaskedBytes = 0;
      setImmediate(() => this.planTurn());
      return new Promise<void>((resolve, reject) => this.waiting.set(id, { resolve, reject }));
    };
    return {
      codec,
      request,
      maxBytes,
      from,
      origin: origin && { ...origin, faults: origin.faults && new Map(origin.faults) },
      failing: failing && new Map(failing),
      unguardable: command.unguardable,
      onRecord: isTraced ? (position) => reportNow({ kind: "record", id, position }) : undefined,
      send,
    };
  }
}

async function finish(id: number, summary: Promise<Summary>): Promise<void> {
  try {
    const { counts, errors } = await summary;
    report({ kind: "done", id, counts, failures: byPlace(errors) });
  } catch (error) {
    report({ kind: "failed", id, fault: toFault(error) });
  }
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
