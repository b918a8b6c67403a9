import { limitsOf } from "../runtime/limits.js";
import { type CodecName, codecNamed } from "../shippers/codecs.js";
import { type Chunk, readChunks } from "../formats/files/chunks.js";
import { type Message, runJob, transform } from "../formats/transform.js";
import { LoglatheError, UnavailableError } from "../runtime/errors.js";
import { type InputFlags, inspectionFor } from "./flags.js";
import { print, printThrough, warn } from "./print.js";
import { type LoadedRules, loadRules, type RuleSource } from "./rules.js";
import { RunNotes } from "./run-notes.js";
import type { Runner } from "./runner.js";
import { Tally } from "./tally.js";

export interface RunFlags extends InputFlags {
  eval?: string[];
  diff?: string;
  workers: number;
  notes: boolean;
}

export async function run(first: string | undefined, rest: string[], flags: RunFlags): Promise<void> {
  const { source, files: named } = readArguments(first, rest, flags);
  const files = named.length > 0 ? named : ["-"];
  if (flags.diff !== undefined) return (await import("./run-diff.js")).runDiff(flags.diff, source, files, flags);
  const inspection = await inspectionFor(flags);
  if (inspection && flags.workers > 1)
    throw new LoglatheError("usage", "--explain and --profile follow one thread: leave --workers out");
  const rules = loadRules(source, flags, { observer: inspection?.observer });
  const codec = flags.text ? "text" : "ndjson";
  const runner =
    flags.workers === 1
      ? await runHere(rules, codec, inspection !== undefined)
      : await (await import("./run-on-workers.js")).runOnWorkers(rules, codec, flags.workers);
  const limits = limitsOf(flags.limit);
  const tally = new Tally(flags);
  const notes = flags.notes && flags.workers === 1 && !inspection ? new RunNotes() : undefined;
  const unprinted: Promise<void>[] = [];
  try {
    for (const file of files) {
      for await (const chunk of readChunks(file, codec, { warn, encoding: flags.encoding, limits })) {
        notes?.add(chunk.bytes);
        const transforming = runner.transform(chunk).catch((error: unknown) => stopBefore(chunk, error));
        // A later chunk must not end the run before the earlier ones are printed.
        transforming.catch(() => undefined);
        const printed = Promise.resolve(unprinted.at(-1)).then(async () => {
          const transformed = await transforming;
          await inspection?.afterBatch();
          for (const message of transformed.messages) await print(message);
          tally.add(transformed);
        });
        // A failure is thrown when its turn comes, below.
        printed.catch(() => undefined);
        if (unprinted.push(printed) >= runner.window) await unprinted.shift();
      }
    }
    await unprinted.at(-1);
    await notes?.print(rules, codec, tally.counts);
    tally.finish();
    inspection?.finish();
  } finally {
    await Promise.allSettled(unprinted);
    await runner.close();
  }
}

/** With `-e` no argument names the rules, so the first is an input too. */
function readArguments(
  first: string | undefined,
  rest: string[],
  flags: RunFlags,
): { source: RuleSource; files: string[] } {
  if (flags.eval)
    return { source: { text: flags.eval.join("\n") }, files: first === undefined ? [] : [first, ...rest] };
  if (first === undefined) throw new LoglatheError("usage", "run needs a file of rules, or -e with the rules");
  return { source: first, files: rest };
}

function stopBefore({ origin }: Chunk, error: unknown): never {
  if (!(error instanceof UnavailableError)) throw error;
  const place = `line ${origin.firstLine} of ${origin.file}`;
  throw new UnavailableError(
    `${error.message}\nstopped at ${place}: all before it is in the output, and nothing after`,
  );
}

async function runHere({ engine }: LoadedRules, codecName: CodecName, isInspected: boolean): Promise<Runner> {
  const codec = await codecNamed(codecName);
  return {
    window: 1,
    async transform({ bytes: request, origin }) {
      // An explanation comes before its records. Any others are printed straight from the kernel's memory.
      if (isInspected) return transform(engine, codec, request, { origin });
      const send = ({ bytes }: Message) => printThrough(bytes);
      return { ...(await runJob(engine, { codec, request, origin, send })), messages: [] };
    },
    close: () => engine.close(),
  };
}
