import { emitter } from "../../language/declare.js";
import { type Arguments, optional } from "../../language/parameter.js";
import { anything, dict, text } from "../../language/types.js";
import { keyOf } from "../../record/key.js";
import type { Destination, LogRecord } from "../../record/record.js";
import { checkTemplate } from "../fields/mistakes.js";

const TOPIC = keyOf("__topic__");
const SOURCE = keyOf("__source__");

const params = {
  name: { ...optional(text, null), check: checkTemplate },
  project: optional(text, null),
  logstore: optional(text, null),
  topic: optional(text, null),
  source: optional(text, null),
  tags: optional(dict, null),
  hash_key_field: optional(anything, null),
  hash_key: optional(anything, null),
};

const details =
  "The route is `name`, else `logstore`, else the default output. `project` is kept in the mark `__output_project__`, " +
  "and a `logstore` beside a `name` in `__output_logstore__`. `topic`, `source` and `tags` set `__topic__`, " +
  "`__source__` and `__tag__:KEY` on what is sent. `hash_key_field` and `hash_key` have no effect.";

export const eOutput = emitter({
  name: "e_output",
  summary: "Sends the record to a route; nothing more runs on it.",
  details,
  params,
  examples: [{ code: 'e_output("audit")\ne_set("late", 1)', record: { id: 1 }, gives: { id: 1, __output__: "audit" } }],
  continues: false,
  run: addressed,
});

export const eCoutput = emitter({
  name: "e_coutput",
  summary: "Sends a copy of the record to a route, and goes on.",
  details,
  params,
  examples: [
    {
      code: 'e_coutput("archive", topic="raw")\ne_drop_fields("body")',
      record: { id: 1, body: "…" },
      gives: [{ id: 1, body: "…", __topic__: "raw", __output__: "archive" }, { id: 1 }],
    },
  ],
  continues: true,
  run: addressed,
});

function addressed(
  record: LogRecord,
  { name, project, logstore, topic, source, tags }: Arguments<typeof params>,
): LogRecord {
  const sent = record.copy();
  sent.output = name || logstore || undefined;
  sent.destination = destinationOf(project, name && logstore);
  sent.write(TOPIC, topic);
  sent.write(SOURCE, source);
  for (const [tag, value] of tags ?? []) sent.write(keyOf(`__tag__:${tag}`), value);
  return sent;
}

function destinationOf(project: string | null, logstore: string | null): Destination | undefined {
  return project || logstore ? { ...(project && { project }), ...(logstore && { logstore }) } : undefined;
}
