// Every request that was recorded from Fluent Bit, over the wire.
import { readdirSync, readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import t from "tap";
import { valuesOf } from "../support/peers/forward.js";
import { dial } from "../support/peers/sockets.js";
import { marked, startRoutes } from "../support/routes.js";
import * as forward from "../support/wire/forward.js";
import * as otlp from "../support/wire/otlp.js";

const FIXTURES = new URL("../fixtures/fluent-bit/", import.meta.url);
const named = (prefix) => readdirSync(FIXTURES).filter((name) => name.startsWith(prefix));
const fixture = (name) => readFileSync(new URL(name, FIXTURES));

const { routes } = await startRoutes(t, {}, { names: ["otlp-grpc", "otlp-http", "forward"] });

for (const route of routes.slice(0, 2)) {
  for (const name of named(route.name)) {
    await t.test(name, async (t) => {
      const payload = fixture(name).subarray(route.name === "otlp-grpc" ? 5 : 0);
      const [encoding] = /gzip|zstd/.exec(name) ?? [];
      t.equal(await route.outcome(payload, { encoding }), "taken");
      // The zstd recording is of the same lines as the plain one.
      const plain = encoding === "zstd" ? fixture("otlp-http.bin") : encoding ? gunzipSync(payload) : payload;
      t.strictSame(route.arrivals(), marked(otlp.readRequest(plain)));
    });
  }
}

for (const name of named("forward")) {
  await t.test(name, async (t) => {
    const { address, hop } = routes[2];
    const sent = forward.readMessages(fixture(name));
    const next = valuesOf(dial(address).end(fixture(name)));
    const acks = [];
    for (let answer; (answer = await next());) acks.push(answer.ack);
    t.strictSame(
      acks,
      sent.flatMap(({ options }) => options?.chunk ?? []),
    );

    const arrived = Buffer.concat(hop.taken.splice(0).map(({ bytes }) => bytes));
    if (name.includes("invalid")) {
      // The MessagePack library misreads bytes that are not UTF-8.
      const lines = fixture("input-invalid-utf8.log").toString("latin1").split("\n").slice(0, -1);
      const found = lines.map((line) => arrived.includes(line, 0, "latin1"));
      return t.strictSame(found, [true, true, true]);
    }
    const isRecord = ({ seconds }) => seconds < 0xfffffffe;
    const mark = (entry) => (isRecord(entry) ? { ...entry, record: marked([entry.record])[0] } : entry);
    const tagged = (messages) => messages.flatMap(({ tag, entries }) => entries.map((entry) => ({ tag, ...entry })));
    t.strictSame(tagged(forward.readMessages(arrived)), tagged(sent).map(mark));
    if (name.includes("metrics")) t.strictSame(forward.unpack(arrived)[0][1], forward.unpack(fixture(name))[0][1]);
  });
}
