import { basename, resolve } from "node:path";
import { Engine } from "../engine/engine.js";
import { recordingsIn } from "../recordings/folders.js";
import { mapShown, readResults } from "../tools/query/input.js";
import { asNdjson, asTable } from "../tools/query/output.js";
import { parseQuery } from "../tools/query/query.js";
import { Translation } from "../tools/query/translation.js";
import { type ShownRecord, toNdjson } from "../formats/json/shown.js";
import { zoneNamed } from "../values/time/zone.js";
import { compileOptions, type RuleFlags } from "./flags.js";
import { clearProgress, print, warn, warnOfData } from "./print.js";
import { loadRules } from "./rules.js";
import { Tally } from "./tally.js";
import { LoglatheError } from "../runtime/errors.js";

export interface QueryFlags extends RuleFlags {
  rules?: string;
  text?: boolean;
  encoding?: string;
  format?: "table" | "ndjson";
}

export async function query(text: string, files: string[], flags: QueryFlags): Promise<void> {
  const { matches, sqlStart } = parseQuery(text);
  if (sqlStart === undefined && flags.format === "table")
    throw new LoglatheError("usage", "a table needs SQL: add | select *");
  const inputs = (await Promise.all(files.map((file) => recordingsIn(file, flags.listener)))).flat();
  const recordingName = inputs.length === 1 ? basename(resolve(inputs[0]!)) : undefined;
  const engine =
    flags.rules === undefined
      ? new Engine("", compileOptions(flags))
      : loadRules(flags.rules, { ...flags, recordingName }).engine;
  const batches = afterRules(engine, inputs.length > 0 ? inputs : ["-"], flags);
  try {
    if (sqlStart === undefined) {
      for await (const records of batches) {
        const found = mapShown(records, matches);
        await print(toNdjson(records.filter((_, index) => found[index])));
      }
      return;
    }
    const { runSql } = await loadSql();
    const clock = { zone: zoneNamed(flags.timezone ?? "UTC"), now: Date.now, warn: warnOfData };
    const pages = runSql(new Translation(text, sqlStart), batches, matches, clock);
    const isTable = flags.format ? flags.format === "table" : process.stdout.isTTY;
    for await (const lines of isTable ? asTable(pages) : asNdjson(pages)) await print(lines);
  } finally {
    await engine.close();
  }
}

async function* afterRules(engine: Engine, files: string[], flags: QueryFlags): AsyncGenerator<readonly ShownRecord[]> {
  const tally = new Tally();
  let hasFailures = false;
  for (const file of files) {
    for await (const outcome of readResults(engine, file, flags.text ? "text" : "ndjson", warn, flags.encoding)) {
      tally.add(outcome);
      hasFailures ||= outcome.counts.failed > 0;
      yield outcome.records;
    }
  }
  if (hasFailures || flags.rules !== undefined) tally.finish();
  else clearProgress();
}

async function loadSql() {
  try {
    return await import("../tools/query/sql.js");
  } catch (cause) {
    if (!/^Cannot find (package|module) '@duckdb\//.test((cause as Error).message)) throw cause;
    throw new Error("SQL needs DuckDB, which is optional: npm install @duckdb/node-api, beside loglathe", { cause });
  }
}
