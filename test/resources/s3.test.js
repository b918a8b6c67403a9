import { subscribe, unsubscribe } from "node:diagnostics_channel";
import { once } from "node:events";
import { createServer } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import t from "tap";
import { redirectedRequest, requestFor } from "#dist/resources/s3/request.js";
import { running } from "../support/stores.js";

t.test("the endpoint tells the region, and where the bucket goes", async (t) => {
  const cases = [
    ["oss-cn-hangzhou-internal.aliyuncs.com", "b.oss-cn-hangzhou-internal.aliyuncs.com/a%20b/%28c%29", "cn-hangzhou"],
    ["obs.cn-north-4.myhuaweicloud.com", "b.obs.cn-north-4.myhuaweicloud.com/a%20b/%28c%29", "cn-north-4"],
    ["s3.eu-west-1.amazonaws.com", "b.s3.eu-west-1.amazonaws.com/a%20b/%28c%29", "eu-west-1"],
    ...[
      ["s3.dualstack.eu-west-1.amazonaws.com", "eu-west-1"],
      ["s3-fips.us-east-2.amazonaws.com", "us-east-2"],
      ["s3-fips.dualstack.us-gov-west-1.amazonaws.com", "us-gov-west-1"],
      ["s3-fips-us-gov-west-1.amazonaws.com", "us-gov-west-1"],
      ["s3-ap-southeast-2.amazonaws.com", "ap-southeast-2"],
      ["s3.dualstack.cn-north-1.amazonaws.com.cn", "cn-north-1"],
      ["bucket.vpce-1a2b-3c4d.s3.eu-north-1.vpce.amazonaws.com", "eu-north-1"],
      ["s3-external-1.amazonaws.com", "us-east-1"],
      ["s3.amazonaws.com", "us-east-1"],
      ["cn-hangzhou.oss.aliyuncs.com", "cn-hangzhou"],
    ].map(([host, region]) => [host, `b.${host}/a%20b/%28c%29`, region]),
    ["minio.example", "minio.example/b/a%20b/%28c%29", "us-east-1"],
    ["minio.example", "b.minio.example/a%20b/%28c%29", "home", { region: "home", pathStyle: false }],
  ];
  const credentials = { accessKeyId: "id", secretAccessKey: "key" };
  for (const [host, target, region, options] of cases) {
    const object = { endpoint: new URL(`https://${host}`), bucket: "b", key: "a b/(c)", credentials };
    const { hostname, path, headers } = requestFor(object, options);
    t.strictSame([hostname + path, headers.Authorization.split("/")[2]], [target, region]);
  }
});

t.test("a bucket that cannot be part of the host's name goes in the path", async (t) => {
  const target = (scheme, bucket) => {
    const { hostname, path } = requestFor({ endpoint: new URL(`${scheme}://s3.amazonaws.com`), bucket, key: "f" });
    return hostname + path;
  };
  t.equal(target("https", "my.tables"), "s3.amazonaws.com/my.tables/f");
  t.equal(target("https", "Old_Tables"), "s3.amazonaws.com/Old_Tables/f");
  t.equal(target("http", "my.tables"), "my.tables.s3.amazonaws.com/f", "no certificate has to cover it");
});

t.test("a redirection is signed anew, and only within the cloud", async (t) => {
  const credentials = { accessKeyId: "id", secretAccessKey: "key" };
  const object = { endpoint: new URL("https://s3.amazonaws.com"), bucket: "b", key: "f", credentials };
  const to = (location) => redirectedRequest(object, {}, { location });
  t.match(to("https://b.s3-eu-west-1.amazonaws.com/f"), {
    hostname: "b.s3-eu-west-1.amazonaws.com",
    path: "/f",
    headers: { Authorization: /\/eu-west-1\/s3\// },
  });
  for (const location of ["https://other.example/f", "http://b.s3.amazonaws.com/f", "/f", undefined]) {
    t.equal(to(location), undefined, location);
  }
});

async function serve(t, answer) {
  const server = createServer(answer);
  await once(server.listen(0, "127.0.0.1"), "listening");
  t.teardown(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

t.test("without keys the request is anonymous, and the only connection that is made", async (t) => {
  const endpoint = await serve(t, ({ headers }, response) => response.end(headers.authorization ?? "anonymous"));
  let connections = 0;
  const count = () => connections++;
  subscribe("net.client.socket", count);
  t.teardown(() => void unsubscribe("net.client.socket", count));
  const { one } = running(t, `e_set("x", res_oss_file("${endpoint}", bucket="b", file="f"))`);
  t.strictSame([await one(), connections], [{ x: "anonymous" }, 1]);
});

t.test("a download that is cut short, or put off, is tried again", async (t) => {
  const answers = [
    (response) => response.writeHead(200, { "content-length": 99 }).write("half", () => response.destroy()),
    (response) => response.writeHead(503).end("<Error><Code>SlowDown</Code></Error>"),
    (response) => response.writeHead(400).end("<Error><Code>RequestTimeout</Code></Error>"),
    (response) => response.writeHead(307).end("<Error><Code>TemporaryRedirect</Code></Error>"),
    () => undefined,
    (response) => response.write("who", () => response.end("le")),
  ];
  const endpoint = await serve(t, (_, response) => answers.shift()(response));
  const program = running(
    t,
    `e_set("x", res_oss_file("${endpoint}", bucket="b", file="f", base_retry_back_off=0, max_retry_back_off=0))`,
    { stores: { tryMilliseconds: 700 } },
  );
  t.strictSame(await program.one(), { x: "whole" });
  t.match(program.events, [
    { kind: "opened" },
    { message: /aborted/ },
    { message: /HTTP 503 SlowDown$/ },
    { message: /HTTP 400 RequestTimeout$/ },
    { message: /HTTP 307 TemporaryRedirect$/ },
    { message: /no answer came in time$/ },
    { kind: "loaded" },
  ]);
});

t.test("a bucket in another region is a lasting error that names the region", async (t) => {
  const endpoint = await serve(t, (_, response) =>
    response.writeHead(301, { "x-amz-bucket-region": "eu-west-1" }).end("<Code>PermanentRedirect</Code>"),
  );
  await t.rejects(running(t, `e_set("x", res_oss_file("${endpoint}", bucket="b", file="f"))`).one(), {
    name: "StoreError",
    message: /HTTP 301 PermanentRedirect; the bucket is in eu-west-1$/,
  });
});

t.test("a first load may take longer than the deadline while data keeps coming", async (t) => {
  const endpoint = await serve(t, async (_, response) => {
    for (let piece = 0; piece < 15; piece++) await sleep(100, response.write("a"));
    response.end();
  });
  const rules = `e_set("x", res_oss_file("${endpoint}", bucket="b", file="f"))`;
  t.strictSame(await running(t, rules, { stores: { deadlineMilliseconds: 1000 } }).one(), { x: "a".repeat(15) });
});
