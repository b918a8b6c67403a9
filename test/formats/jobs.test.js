import t from "tap";
import { Engine } from "#dist/engine/engine.js";
import { runJobs } from "#dist/formats/jobs.js";
import { runJob } from "#dist/formats/transform.js";
import { codecNamed } from "#dist/shippers/codecs.js";
import { WIRES } from "../support/codecs.js";

const MiB = 1024 * 1024;

for (const name of ["otlp", "otlp-json", "forward", "vector", "ndjson"]) {
  const { buildRequest, readRequest } = WIRES[name];
  const codec = await codecNamed(name);

  await t.test(`${name}: large results leave in slices, each while the others wait`, async (t) => {
    const engine = new Engine('e_set("text", op_mul(v("letter"), 50000))');
    const run = async (letter) => {
      const request = buildRequest(Array.from({ length: 200 }, (_, id) => ({ id, letter })));
      const slices = [];
      const send = async ({ bytes, resumeAt }) => {
        await new Promise(setImmediate);
        slices.push({ size: bytes.length, resumeAt, records: readRequest(Buffer.from(bytes)) });
      };
      await runJob(engine, { codec, request, send });
      const records = slices.flatMap((slice) => slice.records);
      t.ok(slices.length >= 3 && slices.every(({ size }) => size < 5 * MiB));
      t.ok(slices.every(({ resumeAt, records }) => resumeAt === records.at(-1).id + 1));
      t.ok(records.length === 200 && records.every(({ id, text }, at) => id === at && text === letter.repeat(50_000)));
    };
    await Promise.all(["a", "b"].map(run));
  });

  await t.test(`${name}: small requests share a turn, and one that is at fault harms no other`, async (t) => {
    const endless = String.raw`e_regex("text", r"^(a+)+\1(?P<end>b)")`;
    const engine = new Engine(endless, { limits: { record_milliseconds: 40 } });
    await engine.ready();
    const requests = ["aab", `${"a".repeat(60)}!`, "aaab", "aaaab"].map((text) => buildRequest([{ text }]));
    requests[2] = requests[2].subarray(0, -3);
    const received = requests.map(() => []);
    const jobs = requests.map((request, index) => {
      return { codec, request, send: ({ bytes }) => void received[index].push(...readRequest(Buffer.from(bytes))) };
    });
    const outcomes = await Promise.allSettled(runJobs(engine, jobs));
    t.strictSame(received[0].concat(received[3]), [
      { text: "aab", end: "b" },
      { text: "aaaab", end: "b" },
    ]);
    t.match(received[1], [{ __error__: /record_milliseconds/ }]);
    t.match(outcomes[2], name === "ndjson" ? { value: { counts: { failed: 1 } } } : { reason: { code: "malformed" } });
  });
}

await t.test("nothing leaves of a large request whose end is malformed", async (t) => {
  const request = WIRES.vector.buildRequest(Array(200).fill({ letter: "a" }));
  const job = {
    codec: await codecNamed("vector"),
    request: request.subarray(0, -3),
    send: () => t.fail("it was sent"),
  };
  await t.rejects(runJob(new Engine('e_set("text", op_mul(v("letter"), 50000))'), job), { code: "malformed" });
});
