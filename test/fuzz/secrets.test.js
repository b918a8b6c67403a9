import t from "tap";
import { Engine } from "#dist/engine/engine.js";
import { transform } from "#dist/formats/transform.js";
import { codecNamed } from "#dist/shippers/codecs.js";
import { WIRES } from "../support/codecs.js";
import { LEAKY_REQUESTS, Planter } from "../support/leaks.js";
import { seeded } from "../support/random.js";

const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 1) * 3;
const random = seeded(13);

/** Each fails the first record of a request, or all of them. */
const FAILURES = {
  none: { rules: "e_redact()" },
  "a rule before": { rules: 'e_set("n", ct_int(v("password")))\ne_redact()' },
  "a rule after": { rules: 'e_redact(hash_key="k")\ne_set("n", ct_int(v("a")))\ne_set("n", ct_int(v("password")))' },
  "a rule that quotes a part": {
    rules: 'e_set("n", dt_strptime(op_slice(v("password"), 1), "%Y"))\ne_redact(fields=["x"])',
  },
  "a limit": { rules: "e_redact()", limits: { fields: 2 } },
  "a size": { rules: "e_redact()", limits: { record_bytes: 20 } },
  "a result too large": { rules: 'e_redact()\ne_set("x", op_mul("x", 200000))', maxBytes: 100_000 },
  "a worker's death": { rules: "e_redact()", failing: new Map([[0, "the worker crashed on this record"]]) },
  "a time-out": {
    rules: String.raw`e_if(e_has("slow"), e_regex("slow", r"(?i)(a+)+\1(?=b)", "x"))` + "\ne_redact()",
    limits: { record_milliseconds: 100 },
    extra: { slow: "a".repeat(60) },
    rounds: 1,
  },
};

/** All that a reader of the messages can get: their bytes, and their numbers and bytes as a decoder gives them. */
function exposed(codec, messages, errors) {
  const readable = (_, value) =>
    typeof value === "bigint" ? String(value) : value?.type === "Buffer" ? String(Buffer.from(value.data)) : value;
  const read = codec.startsWith("otlp") ? WIRES[codec].readLogs : WIRES[codec].readRequest;
  return Buffer.concat([
    ...messages,
    Buffer.from(JSON.stringify([messages.map((bytes) => read(bytes)), errors], readable)),
  ]);
}

for (const [codec, build] of Object.entries(LEAKY_REQUESTS)) {
  await t.test(codec, async (t) => {
    for (const [failure, { rules, limits, extra, rounds = ROUNDS, ...options }] of Object.entries(FAILURES)) {
      for (const onError of ["keep", "route", "drop"]) {
        const engine = new Engine(rules, { limits, onError });
        const faults = [];
        for (let round = 0; round < rounds; round++) {
          const plant = new Planter(random);
          const records = [0, 1, 2].map((index) => ({
            ...plant.values(codec !== "ndjson"),
            ...(index === 0 && extra),
          }));
          const request = build(records, plant);
          const { messages, errors, counts } = await transform(engine, await codecNamed(codec), request, options);
          faults.push(...plant.leaksIn(exposed(codec, messages, errors)));
          if (plant.leaksIn(exposed(codec, [request], [])).length < plant.secrets.length / 2)
            faults.push("the secrets cannot be seen");
          if ((counts.failed === 0) !== (failure === "none")) faults.push(`${counts.failed} failed`);
          if (counts.out !== (onError === "drop" ? 3 - counts.failed : 3)) faults.push(errors[0].message);
        }
        t.strictSame(faults, [], `${failure}, ${onError}`);
      }
    }
  });
}

await t.test("lines that are not JSON, and keys that repeat", async (t) => {
  const engine = new Engine("e_redact()");
  for (let round = 0; round < 20 * ROUNDS; round++) {
    const plant = new Planter(random);
    const line = () => JSON.stringify(plant.values(false));
    const lines = [line().slice(0, -2), `${line()} x`, plant.text().replaceAll("\n", " "), `{"a":${line()},"a":1}`];
    const { messages, errors, counts } = await transform(
      engine,
      await codecNamed("ndjson"),
      Buffer.from(lines.join("\n")),
    );
    t.strictSame([plant.leaksIn(exposed("ndjson", messages, errors)), counts.out], [[], 4], undefined, { lines });
  }
});
