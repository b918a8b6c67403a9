import { once } from "node:events";
import { createServer } from "node:http";
import { gzipSync } from "node:zlib";
import aws4 from "aws4";
import t from "tap";
import { running } from "../../support/stores.js";
import { checkRestart } from "./restart.js";
import { PASSWORD, startS3, USER } from "./servers.js";

const server = await startS3();
t.teardown(() => server.remove());

async function put(key, body) {
  const path = `/tables/${encodeURI(key)}`;
  const request = {
    service: "s3",
    method: "PUT",
    host: server.address,
    path,
    body,
    headers: { "Content-Type": "text/csv" },
  };
  const { headers } = aws4.sign(request, { accessKeyId: USER, secretAccessKey: PASSWORD });
  const response = await fetch(`http://${server.address}${path}`, {
    method: "PUT",
    body,
    headers: { ...headers, Connection: "close" },
  });
  if (!response.ok) throw new Error(await response.text());
}

const call = (args) => `res_oss_file("http://${server.address}", "\${user}", "\${password}", "tables", ${args})`;
const reading = (t, expression, password = PASSWORD) =>
  running(t, `e_set("x", ${expression})`, { params: { user: USER, password } });

t.test("text and bytes", async (t) => {
  const cases = [
    ["folder/a b.txt", "héllo", call('"folder/a b.txt"'), "héllo"],
    ["packed.gz", gzipSync("héllo"), call('"packed.gz", decompress="gzip"'), "héllo"],
    ["gbk", Buffer.of(0xc9, 0xcc), call('"gbk", encoding="gbk"'), "商"],
    ["bad", Buffer.of(0x61, 0xff), call('"bad"'), "a"],
    ["bad", Buffer.of(0x61, 0xff), call('"bad", error="replace"'), "a\ufffd"],
    ["bad", Buffer.of(0x61, 0xff), `op_len(${call('"bad", format="binary"')})`, "2"],
  ];
  for (const [key, body, expression, x] of cases) {
    await put(key, body);
    t.strictSame(await reading(t, expression).one(), { x }, expression);
  }
});

t.test("LTS's res_obs_file takes its keys from the environment", async (t) => {
  Object.assign(process.env, { AWS_ACCESS_KEY_ID: USER, AWS_SECRET_ACCESS_KEY: PASSWORD, AWS_SESSION_TOKEN: "" });
  const rules = `e_table_map(tab_parse_csv(res_obs_file("http://${server.address}", "tables", "plans.csv")), "id", "plan")`;
  t.strictSame(await running(t, rules, { dialect: "lts" }).one({ id: 1 }), { id: 1, plan: "old" });
});

t.test("a refusal is final", async (t) => {
  await t.rejects(reading(t, call('"absent"')).one(), { name: "StoreError", message: /HTTP 404 NoSuchKey$/ });
  await t.rejects(reading(t, call('"gbk"'), "wrong-word").one(), { message: /HTTP 403 SignatureDoesNotMatch$/ });
});

t.test("a temporary redirection is followed, with a signature that the store accepts", async (t) => {
  const front = createServer(({ url }, response) =>
    response.writeHead(307, { location: `http://${server.address}${url}`, "x-amz-bucket-region": "eu-west-1" }).end(),
  );
  await once(front.listen(0, "127.0.0.1"), "listening");
  t.teardown(() => front.close());
  await put("moved here", "found");
  const program = reading(t, call('"moved here"').replace(server.port, front.address().port));
  t.strictSame([await program.one(), program.count("loadFailed")], [{ x: "found" }, 0]);
});

t.test("an object is downloaded again when it has changed", async (t) => {
  await put("changing", "one");
  const program = reading(t, call('"changing", change_detect_interval=0.05'));
  await program.one();
  t.match(await program.next({ kind: "loaded" }), { isChanged: false });
  await program.after(() => put("changing", "two"));
  t.strictSame(await program.one(), { x: "two" });
});

t.test("a restart in mid-stream loses nothing", (t) => {
  const object = call('"plans.csv", change_detect_interval=0.1, base_retry_back_off=0.1, max_retry_back_off=0.5');
  return checkRestart(t, server, {
    rules: `e_table_map(tab_parse_csv(${object}), "id", "plan")`,
    change: () => put("plans.csv", "id,plan\n1,new"),
    isTable: true,
  });
});
