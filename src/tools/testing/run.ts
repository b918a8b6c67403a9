import { existsSync } from "node:fs";
import { basename } from "node:path";
import { Engine } from "../../engine/engine.js";
import { describeError } from "../../record/marks.js";
import { describeChange, diffRecords, parseRecords, type RecordChange } from "../../recordings/diff.js";
import { Recording } from "../../recordings/recording.js";
import { type ShownRecord, toNdjson } from "../../formats/json/shown.js";
import { recordsOf } from "../../recordings/records.js";
import { replayBatch } from "../../recordings/replay.js";
import { readChunks } from "../../formats/files/chunks.js";
import { ndjson } from "../../formats/json/lines.js";
import { transform, type Transformed } from "../../formats/transform.js";
import { messageOf } from "../../runtime/errors.js";
import { describeWarning } from "../../runtime/warnings.js";
import { readTextFile } from "../../values/text-file.js";
import type { Dict } from "../../values/value.js";
import type { Coverage } from "./coverage.js";
import { readExpected, updateExpected, writeExpected } from "./expected.js";
import { notesOnFailure, notesOnTypes } from "./notes.js";
import { parseSuite, type RuleTest } from "./suite.js";
import { withoutUntouched } from "./untouched.js";

/** The clock of a test that names no time and has no recording. */
const DEFAULT_NOW = Date.UTC(2000, 0, 1);
const CHANGES_SHOWN = 20;
const ERRORS_SHOWN = 5;
const HEADINGS = { changed: "differs", removed: "is missing", added: "is not expected" };

export interface TestResult {
  readonly file: string;
  /** Absent where the file as a whole is at fault. */
  readonly line?: number;
  readonly name: string;
  /** `broken` is a test that could not be run. */
  readonly status: "passed" | "updated" | "failed" | "broken";
  readonly details: readonly string[];
  readonly seconds: number;
}

export interface RunOptions {
  readonly update: boolean;
  /** Of each `input_file` whose test names none. */
  readonly encoding?: string;
  readonly coverage: Coverage;
  readonly onWarning: (message: string) => void;
}

/** Runs the tests of one file. Whatever goes wrong is a result, so that the other files still run. */
export async function runSuite(file: string, options: RunOptions): Promise<TestResult[]> {
  try {
    const text = readTextFile(file);
    const results: TestResult[] = [];
    const updates = new Map<number, readonly Dict[]>();
    for (const [index, test] of parseSuite(text, file).entries()) {
      const startedAt = performance.now();
      const verdict = await judge(test, options, (records) => updates.set(index, records)).catch(broken);
      const seconds = (performance.now() - startedAt) / 1000;
      results.push({ file, line: test.line, name: test.name, seconds, ...verdict });
    }
    if (updates.size > 0) updateExpected(file, text, updates);
    return results;
  } catch (error) {
    return [{ file, name: "the file", seconds: 0, ...broken(error) }];
  }
}

type Verdict = Pick<TestResult, "status" | "details">;

function broken(error: unknown): Verdict {
  return { status: "broken", details: messageOf(error).split("\n") };
}

async function judge(test: RuleTest, options: RunOptions, updateInline: (records: Dict[]) => void): Promise<Verdict> {
  const source = test.expected;
  const expected = typeof source !== "string" ? source : existsSync(source) ? readExpected(source) : undefined;
  const { records, changes, errors, notes } = await produce(test, expected ?? [], options);
  if (expected && changes.length === 0) return { status: "passed", details: [] };
  const details = [...describeChanges(changes), ...[...errors].slice(0, ERRORS_SHOWN), ...notes];
  if (!options.update) details.push(...notesOnTypes(changes, test));
  if (!options.update) {
    const lack = typeof source === "string" ? `${source} does not exist` : "the test has no expect";
    return { status: "failed", details: expected ? details : [`${lack}; --update writes it`, ...details] };
  }
  if (typeof source === "string") writeExpected(source, records);
  else updateInline(records);
  return { status: "updated", details };
}

async function produce(
  test: RuleTest,
  expected: readonly Dict[],
  { update, coverage, encoding, onWarning }: RunOptions,
) {
  const { rules, now, input } = test;
  let time = now ?? DEFAULT_NOW;
  const observer = coverage.observerOf(rules.options.fileName!);
  const engine = new Engine(rules.text, {
    ...rules.options,
    now: () => time,
    observer,
    onWarning: (warning) => onWarning(describeWarning(warning)),
  });
  for (const { rendered } of engine.warnings) onWarning(rendered);
  const expectedNames = new Set(expected.flatMap((record) => [...record.keys()]));
  const outputs: Dict[][] = [];
  const errors = new Set<string>();
  const collect = (outcome: Transformed | undefined, received?: readonly ShownRecord[]) => {
    const results = outcome?.records ?? [];
    outputs.push(received ? withoutUntouched(results, received, expectedNames) : parseRecords(toNdjson(results)));
    for (const error of outcome?.errors ?? []) errors.add(`a record failed: ${describeError(error)}`);
  };
  try {
    if ("ndjson" in input) {
      collect(await transform(engine, ndjson, input.ndjson, { shows: true }));
    } else if ("file" in input) {
      // An expected `__error__` names the file, and must hold wherever the tests are run from.
      const file = basename(input.file);
      const options = { warn: onWarning, encoding: input.encoding ?? encoding, limits: engine.limits };
      for await (const { bytes, origin } of readChunks(input.file, "ndjson", options)) {
        collect(await transform(engine, ndjson, bytes, { origin: { ...origin, file }, shows: true }));
      }
    } else {
      for await (const batch of (await Recording.open(input.recording)).batches({ onLoss: onWarning })) {
        time = now ?? batch.arrivedAt;
        const outcome = await replayBatch(engine, batch, onWarning);
        collect(outcome, outcome && (await recordsOf(batch, onWarning)));
      }
    }
    const records = outputs.flat();
    const changes = diffRecords(expected, records);
    return { records, changes, errors, notes: changes.length > 0 && !update ? await notesOnFailure(test, engine) : [] };
  } finally {
    await engine.close();
  }
}

function describeChanges(changes: readonly RecordChange[]): string[] {
  const lines = changes.slice(0, CHANGES_SHOWN).flatMap((change) => {
    const heading = `record ${change.index + 1} ${HEADINGS[change.kind]}`;
    return [heading, ...describeChange(change).map((line) => `  ${line}`)];
  });
  return changes.length > CHANGES_SHOWN ? [...lines, `and ${changes.length - CHANGES_SHOWN} more records`] : lines;
}
