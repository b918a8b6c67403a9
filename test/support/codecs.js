import { Engine } from "#dist/engine/engine.js";
import { codecNamed } from "#dist/shippers/codecs.js";
import { transform } from "#dist/formats/transform.js";
import * as forward from "./wire/forward.js";
import * as ndjson from "./wire/ndjson.js";
import * as otlp from "./wire/otlp.js";
import * as otlpJson from "./wire/otlp-json.js";
import * as redpanda from "./wire/redpanda.js";
import * as vector from "./wire/vector.js";

/** The builders and readers of requests, by the name of their codec. */
export const WIRES = { otlp, "otlp-json": otlpJson, forward, vector, redpanda, ndjson };

/** A request's way through a codec and some rules. */
export async function pass(codec, rules, request, { maxBytes, isAwaited, ...options } = {}) {
  const engine = new Engine(rules, options);
  try {
    return await transform(engine, await codecNamed(codec), request, { maxBytes, isAwaited });
  } finally {
    await engine.close();
  }
}

/** What plain records become on that way. */
export async function passRecords(codec, rules, records, options) {
  const { messages } = await pass(codec, rules, WIRES[codec].buildRequest(records), options);
  return messages.flatMap(WIRES[codec].readRequest);
}
