import t from "tap";
import { CollectedResults } from "#dist/transport/collected-results.js";
import { WorkerPool } from "#dist/workers/pool.js";

const MiB = 1024 * 1024;
const lines = (records) => Buffer.from(records.map((record) => `${JSON.stringify(record)}\n`).join(""));
const parse = ({ messages }) => String(Buffer.concat(messages)).split("\n").filter(Boolean).map(JSON.parse);
const errorsOf = (processed) => parse(processed).map((record) => record.__error__);

/** Rules that hold `copies` texts at once, each twice as long as the field `n` says. */
const hoarding = (copies, letter = "a") =>
  Array.from({ length: copies }, (_, at) => `e_set("f${at}", str_upper(op_mul("${letter}b", ct_int(v("n")))))`).join(
    "\n",
  );

function start(t, text, { options, ...size } = {}) {
  const restarts = [];
  const pool = new WorkerPool(
    { text, options: { limits: { record_milliseconds: 120_000 }, ...options } },
    { count: 1, heapBytes: 48 * MiB, hangMilliseconds: 120_000, ...size },
    { onRestart: (loss) => restarts.push(loss.cause) },
  );
  t.teardown(() => pool.close());
  const transform = async (request) => {
    const results = new CollectedResults();
    return { ...(await pool.run({ codec: "ndjson", request: [request] }, results)), messages: results.pieces };
  };
  return { pool, transform, restarts };
}

t.test("each request gets its own answer, and is left as it was", async (t) => {
  const { transform } = start(t, 'e_set("twice", op_mul(ct_int(v("n")), 2))', { count: 2 });
  const requests = Array.from({ length: 100 }, (_, n) => lines(Array(n * 10 + 1).fill({ n })));
  const answers = await Promise.all(requests.map((request) => transform(request)));
  t.same(
    answers.map((answer) => [answer.counts.out, parse(answer).at(-1)]),
    requests.map((_, n) => [n * 10 + 1, { n, twice: String(n * 2) }]),
  );
  t.same(requests[99], lines(Array(991).fill({ n: 99 })));
});

t.test("failures are counted by their place", async (t) => {
  const { transform } = start(t, 'e_set("x", ct_int(v("a")))\ne_set("y", ct_int(v("b")))');
  const { failures } = await transform(lines([{ a: "no" }, { a: 1, b: "no" }, { a: "nor" }]));
  t.same(
    failures.map(({ first, count }) => [first.line, count]),
    [
      [1, 2],
      [2, 1],
    ],
  );
});

t.test("broken rules reject the start and every request", async (t) => {
  const { pool, transform } = start(t, "\ne_sett()");
  await t.rejects(transform(lines([{}])), { name: "CompileError" });
  await t.rejects(pool.started, { name: "CompileError", line: 2 });
});

t.test("a record that exhausts the heap fails alone, and the requests beside it are whole", async (t) => {
  const { transform, restarts } = start(t, hoarding(100));
  const poisoned = lines([{ n: 1 }, { n: 400_000 }, { n: 2 }]);
  const [answer, beside] = await Promise.all([poisoned, lines([{ n: 3 }])].map((r) => transform(r)));
  t.same(parse(answer)[1], { n: 400_000, __error__: "the worker ran out of memory on this record" });
  t.same(
    parse(answer).map(({ f99 }) => f99),
    ["AB", undefined, "ABAB"],
  );
  t.equal(parse(beside)[0].f0, "ABABAB");
  t.same(restarts, ["memory", "memory"]);

  t.same(parse(await transform(poisoned)), parse(answer));
  t.equal(restarts.length, 2, "the same request, sent again, ends no worker");
});

t.test("a record that ends its worker is dropped under that policy", async (t) => {
  const { transform } = start(t, hoarding(20, "я"), {
    heapBytes: 64 * MiB,
    options: { onError: "drop", limits: { record_milliseconds: 120_000 } },
  });
  const answer = await transform(lines([{ n: 8_000_000 }, { n: 1 }]));
  t.same(
    parse(answer).map(({ f0 }) => f0),
    ["ЯB"],
  );
  t.equal(answer.failures[0].first.message, "the worker ran out of memory on this record");
});

t.test("a healthy batch fits, however large its results are together", async (t) => {
  const { transform, restarts } = start(t, hoarding(5));
  const { counts } = await transform(lines(Array(40).fill({ n: 200_000 })));
  t.has(counts, { in: 40, out: 40, failed: 0 });
  t.has((await transform(Buffer.from('{"n":0}\n'.repeat(400_000)))).counts, { out: 400_000, failed: 0 });
  t.same(restarts, []);
});

t.test("after a loss, a request goes on behind the results that have left", async (t) => {
  const { pool, restarts } = start(t, `e_if(e_has("n"), e_compose(${hoarding(100).replaceAll("\n", ",")}))`);
  const records = Array.from({ length: 120 }, (_, id) =>
    id === 110 ? { id, n: 400_000 } : { id, text: "x".repeat(100_000) },
  );
  const messages = [];
  const results = { isClosed: false, push: (message) => void messages.push(...message) };
  const { counts } = await pool.run({ codec: "ndjson", request: [lines(records)] }, results);
  t.same(
    parse({ messages }).map(({ id }) => id),
    [...records.keys()],
  );
  t.match(errorsOf({ messages })[110], /out of memory on this record/);
  t.has(counts, { in: 120, out: 120, failed: 1 });
  t.same(restarts, ["memory", "memory"]);
});

t.test("a job that waits for room holds up no other, and ends when it is no longer wanted", async (t) => {
  const { pool, transform } = start(t, 'e_set("a", 1)');
  let makeRoom;
  const results = { isClosed: false, push: () => new Promise((resolve) => (makeRoom = resolve)) };
  const large = pool.run(
    { codec: "ndjson", request: [lines(Array(100).fill({ text: "x".repeat(100_000) }))] },
    results,
  );
  while (!makeRoom) t.same(parse(await transform(lines([{}]))), [{ a: "1" }]);
  t.same(parse(await transform(lines([{}]))), [{ a: "1" }]);
  results.isClosed = true;
  makeRoom();
  await t.rejects(large, { code: "abandoned" });
});

t.test("a job that meets a bug is answered, though a later one waits for that", async (t) => {
  const { pool } = start(t, 'e_set("a", 1)');
  await pool.started;
  // A reason that cannot become text stands in for a bug in a codec.
  const failing = new Map([[0, { toString: null }]]);
  const first = pool.run({ codec: "ndjson", request: [lines([{}])], failing }, new CollectedResults());
  const answered = t.rejects(first, { message: /crashed on this request/ });
  const request = [lines(Array(100).fill({ text: "x".repeat(100_000) }))];
  const { counts } = await pool.run({ codec: "ndjson", request }, { isClosed: false, push: () => answered });
  t.has(counts, { in: 100, out: 100, failed: 0 });
});

const BACKTRACKING = 'e_drop_fields(r"(?i)(a+)+\\1(?=b)")';
const endless = { ["a".repeat(60)]: 1 };

t.test("a worker that hangs is replaced", async (t) => {
  const { transform, restarts } = start(t, BACKTRACKING, { hangMilliseconds: 1500 });
  const answer = await transform(lines([{ b: 1 }, endless]));
  t.same(errorsOf(answer), [undefined, "the worker stopped responding on this record"]);
  t.same(restarts, ["hang", "hang"]);
});

t.test("a batch of slow records is no hang", async (t) => {
  const options = { limits: { record_milliseconds: 50, batch_milliseconds: 120_000 } };
  const { transform, restarts } = start(t, BACKTRACKING, { hangMilliseconds: 6000, options });
  const { failures } = await transform(lines(Array(140).fill(endless)));
  t.match(failures, [{ count: 140, first: { line: 1, message: /record_milliseconds/ } }]);
  t.same(restarts, []);
});

t.test("closing finishes what is under way, and refuses the rest", async (t) => {
  const { pool, transform } = start(t, 'e_set("a", 1)');
  await pool.started;
  const answers = Array.from({ length: 50 }, () => transform(lines([{}])));
  await pool.close();
  t.same((await Promise.all(answers)).map(parse), Array(50).fill([{ a: "1" }]));
  await t.rejects(transform(lines([{}])), { name: "UnavailableError" });
});

t.test("a record that ends its worker is redacted, and dropped where that ends the next one too", async (t) => {
  const poisoned = lines([{ n: 400_000, pwd: "hunter2" }, { n: 1 }]);
  const guarded = await start(t, `${hoarding(100)}\ne_redact()`).transform(poisoned);
  t.same(parse(guarded)[0], {
    n: 400_000,
    pwd: "[REDACTED]",
    __error__: "the worker ran out of memory on this record",
  });

  const masks = Array(100).fill('str_upper(op_mul("ab", ct_int(v("n"))))');
  const unguarded = await start(t, `e_redact(replace=lst_get([${masks}], 0))`).transform(poisoned);
  t.same(parse(unguarded), [{ n: 1 }]);
  t.has(unguarded.counts, { in: 2, out: 1, failed: 1, dropped: 1 });
});
