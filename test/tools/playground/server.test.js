import { once } from "node:events";
import { request } from "node:http";
import { text } from "node:stream/consumers";
import t from "tap";
import { BLANK_DRAFT } from "#dist/tools/playground/draft.js";
import { PLAYGROUND_LIMITS } from "#dist/tools/playground/limits.js";
import { Runner } from "#dist/tools/editing/runner.js";
import { launchPlayground } from "../../support/playground.js";

const url = await launchPlayground(t);
const { origin, port } = new URL(url);

async function ask(path, { body, ...options } = {}) {
  const [response] = await once(request(url, { path, agent: false, ...options }).end(body), "response");
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}

const post = (body, headers = { origin }) =>
  ask("/run", { method: "POST", body, headers: { "content-type": "application/json", ...headers } });

t.test("the page and all that it needs come from here", async (t) => {
  const page = await ask("/");
  t.match(page.headers["content-security-policy"], /^default-src 'none'; script-src 'self';/);
  const pending = new Set(Array.from(page.body.matchAll(/(?:src|href)="(.*?)"/g), ([, path]) => path));
  for (const path of pending) {
    const { status, body } = await ask(path);
    t.equal(status, 200, path);
    for (const [, name] of body.matchAll(/^import .* from "(.*)"/gm))
      pending.add(new URL(name, origin + path).pathname);
  }
  t.ok(pending.has("/language/syntax/tokens.js"));
  const { vocabularies } = JSON.parse((await ask("/setup")).body);
  t.strictSame(Object.keys(vocabularies), ["sls", "lts", "bls", "cls"]);
});

t.test("nothing else is served", async (t) => {
  for (const path of [
    "/package.json",
    "/../package.json",
    "/tools/playground/page/../server.js",
    "/tools/playground/server.js",
  ])
    t.equal((await ask(path)).status, 404, path);
  t.match(await ask("/run"), { status: 405, headers: { allow: "POST" } });
});

t.test("a draft is run", async (t) => {
  const { body } = await post(JSON.stringify({ rules: 'e_set("b", "é")', input: '{"a":9007199254740993}' }));
  t.equal(JSON.parse(body).report.ndjson, '{"a":9007199254740993,"b":"é"}\n');
});

t.test("only its own page may ask", async (t) => {
  t.equal((await ask("/", { headers: { host: `localhost:${port}` } })).status, 200);
  for (const host of [`other.test:${port}`, `localhost.other.test:${port}`]) {
    t.equal((await ask("/", { headers: { host } })).status, 403, host);
    t.equal((await post("{}", { host, origin: `http://${host}` })).status, 403, host);
  }
  for (const other of ["http://other.test", "null", "http://127.0.0.1"])
    t.equal((await post("{}", { origin: other })).status, 403, other);
  t.equal((await post("{}", {})).status, 403, "no origin");
  t.equal((await post("{}", { origin, "content-type": "text/plain" })).status, 415);
});

t.test("a request that is malformed or too large is refused", async (t) => {
  for (const body of ["{", "null", "[]", '{"rules":1}', '{"offline":""}'])
    t.equal((await post(body)).status, 400, body);
  const input = "x".repeat(PLAYGROUND_LIMITS.requestBytes);
  t.match(await post(JSON.stringify({ input })), { status: 413, body: /loglathe run/ });
});

t.test("a runaway rule costs only its own answer", async (t) => {
  // On constants it runs while compiling, outside the time-out of a record.
  const rules = `e_keep(regex_match("${"a".repeat(60)}!", r"^(?=a)(a+)+\\1$"))`;
  const [runaway, harmless] = [
    { ...BLANK_DRAFT, rules },
    { ...BLANK_DRAFT, input: "{}" },
  ];
  const never = new AbortController().signal;
  const limits = { ...PLAYGROUND_LIMITS, runMilliseconds: 300, heapMegabytes: 64 };
  const runner = new Runner(new URL(import.meta.resolve("#dist/tools/playground/worker.js")), limits);
  t.teardown(() => runner.close());
  t.match(await runner.run(runaway, never), { failure: "the rules were stopped after 0.3 seconds" });

  limits.runMilliseconds = 3_600_000;
  const greedy = { ...harmless, rules: 'e_set("a", str_split(str_zfill("", 16000000), "0"))' };
  t.match(await runner.run(greedy, never), { failure: "the rules were stopped at 64 MB of memory" });
  t.match(await runner.run(harmless, never), { report: { counts: { out: 1 } } });

  const typing = new AbortController();
  const abandoned = runner.run(runaway, typing.signal);
  setImmediate(() => typing.abort());
  t.match(
    await runner.run(harmless, never),
    { report: { counts: { out: 1 } } },
    "nor is one waited for that was replaced",
  );
  t.match(await abandoned, { failure: /stopped/ });
});
