import { createHash } from "node:crypto";
import { WorkerLost } from "./faults.js";
import type { Finding, Processed } from "./messages.js";
import { LoglatheError } from "../runtime/errors.js";

/** Each costs a restart, so past this many the rest of a batch fails untried. */
const MOST_KILLERS = 8;
/** The share of a batch's weight that is kept each time it proves too heavy as a whole. */
const KEPT_WEIGHT = 1 / 4;
const MOST_REMEMBERED = 64;

type Failing = ReadonlyMap<number, string>;

/** A request that was under way when its worker was lost. Both methods give it a worker to itself. */
export interface Suspect {
  probe(from: number, onFinding: (finding: Finding) => void): Promise<unknown>;
  transform(failing: Failing): Promise<Processed>;
}

/** Gets a request through by failing the records that end a worker. It makes a bounded number of tries. */
export async function isolate(suspect: Suspect): Promise<{ processed: Processed; failing: Failing }> {
  const { failing, weights } = await examine(suspect);
  for (;;) {
    const result = await orLoss(suspect.transform(failing));
    if (!(result instanceof WorkerLost)) return { processed: result, failing };
    if (weights.size === 0)
      throw new LoglatheError("malformed", `${result.message} on this request, though no rule ran`);
    // No record does it alone, so it is their sum.
    for (const position of takeHeaviest(weights)) {
      failing.set(position, `${result.message} on this batch, and this record's results are among its largest`);
    }
  }
}

/** The records that end a worker by themselves, and the weights of the others. */
async function examine(suspect: Suspect) {
  const failing = new Map<number, string>();
  const weights = new Map<number, number>();
  for (let next = 0; ;) {
    let records = 0;
    const result = await orLoss(
      suspect.probe(next, (finding) => {
        if (finding.kind === "decoded") records = finding.records;
        else weights.set(next++, finding.weight);
      }),
    );
    if (!(result instanceof WorkerLost) || next >= records) return { failing, weights };
    failing.set(next++, `${result.message} on this record`);
    if (failing.size < MOST_KILLERS) continue;
    while (next < records) failing.set(next++, `${result.message} on ${MOST_KILLERS} earlier records of this batch`);
    return { failing, weights };
  }
}

function takeHeaviest(weights: Map<number, number>): number[] {
  const heaviestFirst = [...weights].sort(([, one], [, other]) => other - one);
  let excess = heaviestFirst.reduce((sum, [, weight]) => sum + weight, 0) * (1 - KEPT_WEIGHT);
  const taken: number[] = [];
  for (const [position, weight] of heaviestFirst) {
    if (excess <= 0) break;
    excess -= weight;
    weights.delete(position);
    taken.push(position);
  }
  return taken;
}

export async function orLoss<T>(attempt: Promise<T>): Promise<T | WorkerLost> {
  try {
    return await attempt;
  } catch (error) {
    if (error instanceof WorkerLost) return error;
    throw error;
  }
}

/** Isolating can outlast a shipper's time-out. When the same bytes come again, their killers are known. */
export class KnownKillers {
  private readonly known: { length: number; digest: string; failing: Failing }[] = [];

  remember(request: Buffer, failing: Failing): void {
    if (failing.size === 0) return;
    if (this.known.push({ length: request.length, digest: digestOf(request), failing }) > MOST_REMEMBERED) {
      this.known.shift();
    }
  }

  in(request: Buffer): Failing | undefined {
    if (!this.known.some(({ length }) => length === request.length)) return undefined;
    const wanted = digestOf(request);
    return this.known.findLast(({ digest }) => digest === wanted)?.failing;
  }
}

function digestOf(request: Buffer): string {
  return createHash("sha256").update(request).digest("base64");
}
