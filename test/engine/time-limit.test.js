import t from "tap";
import { compile } from "loglathe";
import { pass, WIRES } from "../support/codecs.js";

/** A back-reference keeps a pattern off the linear matcher. */
const ENDLESS = String.raw`e_regex("text", r"^(a+)+\1(?P<end>b)")`;
const SLOW = { text: `${"a".repeat(60)}!` };
const messagesOf = (results) => results.map(({ error }) => error?.message.match(/\w+_milliseconds/)[0]);

t.test("a record that never ends fails alone, and each program has its own limit", async (t) => {
  const [strict, lenient] = [30, 60].map((record_milliseconds) =>
    compile(ENDLESS, { limits: { record_milliseconds } }),
  );
  const records = [{ text: "aab" }, SLOW, { text: "aab" }];
  const [first, second] = await Promise.all([strict.process(records), lenient.process(records)]);
  t.match(first, [{ record: { end: "b" } }, { record: SLOW, error: { message: /\(30\)/ } }, { record: { end: "b" } }]);
  t.match(second[1].error.message, /\(60\)/);
  t.strictSame(messagesOf(first), [undefined, "record_milliseconds", undefined]);
});

t.test("time in which the process does not run fails no record", async (t) => {
  let waits = 0;
  // The clock is read by a rule, and stands in for a pod that is throttled.
  const now = () => (waits++ < 3 && Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 150), 0);
  const program = compile('e_set("at", dt_currentstamp())', { now, limits: { record_milliseconds: 50 } });
  t.strictSame(await program.process([{}]), [{ record: { at: "0" } }]);
  t.ok(waits > 1, "it was interrupted");
});

t.test("records that are slow, though far from their own limit, cannot hold a batch for long", async (t) => {
  const records = Array.from({ length: 200 }, (_, index) => ({ text: index % 2 ? `${"a".repeat(21)}!` : "aab" }));
  const request = WIRES.otlp.buildRequest(records);
  const { messages, errors } = await pass("otlp", ENDLESS, request, {
    limits: { batch_milliseconds: 60 },
    isAwaited: true,
  });
  t.strictSame([...new Set(messagesOf(errors.map((error) => ({ error }))))], ["batch_milliseconds"]);
  t.equal(messages.flatMap(WIRES.otlp.readRequest).filter(({ end }) => end === "b").length, 100);
});

t.test("a batch that a shipper waits for spends only so much on its slow records", async (t) => {
  const records = Array.from({ length: 40 }, (_, index) => (index % 2 ? SLOW : { text: "aab" }));
  const limits = { record_milliseconds: 100, batch_milliseconds: 150 };
  const request = WIRES.otlp.buildRequest(records);
  const { messages, errors } = await pass("otlp", ENDLESS, request, { limits, isAwaited: true });
  const causes = messagesOf(errors.map((error) => ({ error })));
  t.equal(causes.length, 20);
  t.strictSame([causes[0], ...new Set(causes.slice(2))], ["record_milliseconds", "batch_milliseconds"]);
  t.equal(messages.flatMap(WIRES.otlp.readRequest).filter(({ end }) => end === "b").length, 20);
});
