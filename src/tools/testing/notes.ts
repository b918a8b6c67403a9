import type { Engine } from "../../engine/engine.js";
import { ndjson } from "../../formats/json/lines.js";
import type { FieldChange, RecordChange } from "../../recordings/diff.js";
import { showName } from "../../recordings/show.js";
import { tryParseJson } from "../../values/json/parse.js";
import { toText } from "../../values/text.js";
import { isDict } from "../../values/value.js";
import { notesOn } from "../explain/second-run.js";
import type { RuleTest } from "./suite.js";

/** What may be the cause, for a test that has failed on the records that it spells out. */
export async function notesOnFailure({ input, rules }: RuleTest, engine: Engine): Promise<string[]> {
  if (!("items" in input)) return [];
  // A test's few records leave most rules idle, as a sample does.
  const notes = await notesOn(engine, ndjson, input.ndjson, { fileName: rules.options.fileName!, tellsIdle: false });
  const quoted = input.items.findIndex((item) => typeof item === "string" && isDict(tryParseJson(item) ?? null));
  if (quoted === -1) return notes;
  const cause = `input ${quoted + 1} is in quotes, so it is a line of text in the field content, and is not parsed`;
  return [...notes, `note: ${cause}; for a record, leave the outer quotes out`];
}

/** For a test that expects a number, a boolean, a list or an object where the rules gave its text. */
export function notesOnTypes(changes: readonly RecordChange[], { rules }: RuleTest): string[] {
  const field = changes.flatMap((change) => (change.kind === "changed" ? change.fields : [])).find(isGivenAsText);
  if (!field) return [];
  const cure =
    rules.options.types === "keep"
      ? "convert it, as ct_int or json_parse does"
      : "set types: keep, and convert what is cut out of text, as ct_int does";
  return [`note: the rules write ${showName(field.name)} as text: expect it in quotes, or ${cure}`];
}

function isGivenAsText({ before, after }: FieldChange): boolean {
  return before !== undefined && before !== null && typeof before !== "string" && after === toText(before);
}
