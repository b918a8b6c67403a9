import { Engine } from "#dist/engine/engine.js";
import { ndjson } from "#dist/formats/json/lines.js";
import { notesOn } from "#dist/tools/explain/second-run.js";

/** The lines that a run of the rules over the records ends with. */
export async function notes(rules, records, options) {
  const engine = new Engine(rules, options);
  await engine.ready();
  const request = Buffer.from(records.map((record) => `${JSON.stringify(record)}\n`).join(""));
  return notesOn(engine, ndjson, request, { fileName: "rules", tellsIdle: true });
}
