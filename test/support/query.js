import { parseQuery } from "#dist/tools/query/query.js";
import { runSql } from "#dist/tools/query/sql.js";
import { Translation } from "#dist/tools/query/translation.js";
import { ndjson } from "#dist/formats/json/lines.js";
import { show } from "#dist/formats/json/shown.js";
import { mapRecords } from "#dist/formats/reading.js";
import { zoneNamed } from "#dist/values/time/zone.js";

/** The rows of a query, each as its values' JSON joined by spaces. A record is an object or a line, and a batch. */
export async function ask(query, records = [{}], zone = "UTC") {
  const { matches, sqlStart } = parseQuery(query);
  const lines = records.map((record) => (typeof record === "string" ? record : JSON.stringify(record)));
  const batches = lines.map((line) => mapRecords(ndjson, Buffer.from(line), {}, show));
  const answer = [];
  for await (const { rows } of runSql(new Translation(query, sqlStart), batches, matches, {
    zone: zoneNamed(zone),
    now: Date.now,
  }))
    answer.push(...rows.map((row) => row.join(" ")));
  return answer;
}
