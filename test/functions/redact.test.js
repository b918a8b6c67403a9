import { createHmac } from "node:crypto";
import t from "tap";
import { compile } from "loglathe";
import { pass } from "../support/codecs.js";
import { mistakes, transform } from "../support/rules.js";

const raw = String.raw;
const JWT = "eyJhbGciOiJIUzI1NiJ9.eyJzdWIiOiJhbmEifQ.c2lnbmF0dXJl-_x";
const PEM = "-----BEGIN RSA PRIVATE KEY-----\nTUlJRXZR+/\nQURBTkJn==\n-----END RSA PRIVATE KEY-----";

/** In each text, what stands between ‹ and › must be replaced, and nothing else. Each is tried at every place in a lane. */
async function finds(t, texts, rules = "e_redact()") {
  const program = compile(rules);
  for (const marked of texts) {
    const padded = Array.from({ length: 17 }, (_, length) => " ".repeat(length) + marked);
    const results = await program.process(padded.map((text) => ({ text: text.replace(/[‹›]/g, "") })));
    const wanted = padded.map((text) => text.replace(/‹[^›]*›/g, "[REDACTED]"));
    const wrong = Math.max(
      0,
      results.findIndex(({ record }, index) => record.text !== wanted[index]),
    );
    t.equal(results[wrong].record.text, wanted[wrong], marked);
  }
}

async function line(rules, text) {
  return Buffer.concat((await pass("ndjson", rules, Buffer.from(text, "latin1"))).messages)
    .toString("latin1")
    .trim();
}

await t.test("cards", (t) =>
  finds(t, [
    "‹4111111111111111›",
    "paid ‹4111 1111 1111 1111›, ‹5555-5555-5555-4444›.",
    "‹378282246310005› ‹3782 822463 10005› ‹30569309025904› ‹6011111111111117› ‹3530111333300000› ‹2223003122003222›",
    "‹6205500000000000004› and ‹6205 5000 0000 0000 004›",
    "‹4111 1111 1111 1111› 12 items in 2024 ‹4111 1111 1111 1111›",
    "card=‹4111111111111111›&x=%22‹4111111111111111›%22 ‹4111111111111111›.0",
    "4111111111111112 9111111111111110 41111111111111111111",
    "blk_4111111111111111 blk_-4111111111111111 a4111111111111111 4111111111111111f 0.4111111111111111",
    "00000000-4111-1111-1111-1111ffffffff 4111 1111-1111 1111",
    "1709975142 1709975142123 1709975142123456 1709975142123456789 20240309090542",
  ]),
);

await t.test("emails", (t) =>
  finds(t, [
    "<‹ana.b+tag@mail.example.co.uk›>, '‹o'neil@example.com›'.",
    "‹a@example.com›,‹b@example.org›;to=‹josé@müller.de›",
    "GET /?to=‹ana%40example.com›&n=1",
    "Foo@1a2b3c pkg@1.2.3 root@localhost logo@2x.png getty@tty1.service @example.com user@10.0.0.1",
  ]),
);

await t.test("accounts, ids and phones", (t) =>
  finds(t, [
    "‹DE89370400440532013000› ‹GB82 WEST 1234 5698 7654 32› ‹NO9386011117947›",
    "DE89370400440532013001 XX89370400440532013000 DE893704004405320130001",
    "‹11010519491231002X› ‹11010519491231002x› ‹110101199003074477›",
    "110105194912310021 110105194913310020",
    "‹+44 20 7946 0958›, ‹+1 (415) 555-2671› 200 ‹+14155552671› ‹+33.1.23.45.67.89› ‹+86 138 1234 5678› 7",
    "‹13812345678› ‹138-1234-5678› ‹138 1234 5678› ‹8613812345678›",
    "09:05:42 +0800 2024, 09:05:42 +1000 2024 12, 09:05:42+08:00 1e+100000000 +12345678.90 12812345678 138123456789",
  ]),
);

await t.test("tokens and credentials", (t) =>
  finds(t, [
    `t ‹${JWT}›. ‹eyJhbGciOiJub25lIn0.eyJzdWIiOiJhIn0.› ‹eyJhbGciOiJub25lIn0.eyJzdW›`,
    "eyJhbGciOiJIUzI1NiJ9 eyJhbGciOiJIUzI1NiJ9.json",
    "sent Bearer ‹a1.b2-c3› and basic ‹YW5hOnB3›, Basic ‹YTpiYw==›; Bearer ‹opaque›",
    'missing bearer token, Basic authentication failed, Bearer realm="shop", Bearer of bad news',
    "postgres://ana:‹hunter2›@db.example.com/shop redis://:‹p@ss›@cache:6379/a@b amqp://u:‹a/b›@mq",
    "http://host:8080/a@b http://[::1]:80/x@y",
    "‹AKIAIOSFODNN7EXAMPLE› ‹ASIAIOSFODNN7EXAMPLE› ‹LTAI5tExampleExample1234›",
    "AKIAIOSFODNN7EXAMPLE0 ASIAPACIFIC asiaiosfodnn7example",
    `key ‹${PEM}› done`,
    `"‹${PEM.replaceAll("\n", raw`\n`)}›" and ‹${PEM.slice(0, 40)}›`,
    "-----BEGIN PUBLIC KEY----- no private key here",
  ]),
);

await t.test("addresses, which are not found by default", async (t) => {
  await finds(t, ["10.0.0.1 fe80::1"]);
  await finds(
    t,
    [
      "‹10.0.0.1›:80 /‹192.168.1.255›. [‹2001:db8::7›]:443 ‹::1› node:‹fe80::1› ‹::ffff:10.0.0.1›",
      "/‹0:0:0:0:0:0:0:0›:2181 ‹2001:0db8:0000:0000:0000:ff00:0042:8329› ‹2001:db8::›/32",
      "1.2.3.4.5 v1.2.3.4 10.0.0.256 09:05:42 std::vector abc::def 00:1a:2b:3c:4d:5e 00:1a:2b:3c:4d:5e:6f:70:81",
    ],
    'e_redact(types=["ip"])',
  );
});

await t.test("pairs inside text", (t) =>
  finds(t, [
    "user=ana password=‹hunter2› ok",
    "?access_token=‹a,b&c›&next=1 --pwd=‹x› db.pwd=‹y› X-Api-Key: ‹z›",
    `DB_PASSWD="‹a b›" secret='‹a b›' User(password=‹x›), {:token=>"‹y›", "apikey" => "‹z›"}`,
    raw`password="‹a\"b\\›" ok password=‹a\tb"c› ok`,
    "Authorization: ‹Bearer abc›\nCookie: ‹a=1; b=2›\nHost: shop",
    'Authorization: ‹Digest username="ana", nc=01, response="66 29"› from shop',
    "authorization: ‹AWS4-HMAC-SHA256 Credential=a/b, SignedHeaders=host;date, Signature=fe5f›\nHost: shop",
    'authorization=‹abc› user="ana" ok',
    "map[Authorization:‹[Token abc]› Host:[shop]]",
    'INFO {"password": "‹a›", "n": 1} cut: {"token":"‹abc›',
    raw`got {\"secret\":\"‹a\\\"b›\",\"n\":1}`,
    raw`got {\u0022secret\u0022:\u0022‹a b›\u0022} password\u003d‹x›`,
    'password= user=ana tokens=5 oldpwd=1 token::refresh token == null password_hint=x Failed password for root x {"token":null}',
  ]),
);

await t.test("pairs in the syntax of forms, programs and YAML", async (t) => {
  const pairs = [
    "user[password]=‹hunter2›&x=1 user%5Bpassword%5D=‹hunter2›&x=1 [password] => ‹hunter2›",
    `headers["authorization"] = "‹a b›"; env['password']='‹x›' [password]: renewed`,
    `password='‹it''s x›' ok password="‹a""b c›" ok password='' ok`,
    "db:\n  password: |\n    ‹one two\n\n      three›\n  port: 1",
    "password: >- # note\r\n ‹one\r\n two›\r\nport: 1",
    raw`cut {"yaml":"password: |\n  ‹one\n  two›\nport: 1`,
    "password.old=‹x› org.apache.password.Manager: started",
  ];
  await finds(t, pairs);
  await finds(t, pairs.slice(0, -1), 'e_redact(keys=["password", "authorization"])');
  await finds(t, [
    'env [{"name":"DB_PASSWORD", "value": "‹x y›"},{"name":"PORT","value":"80"}]',
    raw`env {\"key\":\"token\",\"value\":\"‹x›\"} {'name': 'secret', 'value': '‹x›'}`,
    'missing "token", "user" and password=‹x› or a token',
  ]);
});

await t.test("a value that its neighbour names", async (t) => {
  t.strictSame(await transform("e_redact()", { value: "x", name: "API_KEY" }), [
    { value: "[REDACTED]", name: "API_KEY" },
  ]);
  const own = (value) => ({ key: "pin", value, inner: { name: "pin", value } });
  t.strictSame(await transform('e_redact(keys=["pin"])', own("1")), [own("[REDACTED]")]);
  const harmless = {
    name: "tokens",
    value: "1",
    fields: ["password", "user", "host"],
    b: { kind: "Secret", value: "1" },
  };
  t.strictSame(await transform("e_redact()", harmless), [harmless]);
  t.strictSame(await transform("e_flatten()\ne_redact()", { cookie: { sid: "x" } }), [{ "cookie.sid": "[REDACTED]" }]);
});

await t.test("a second call leaves the first one's hashes, and no others", async (t) => {
  const once = 'e_redact(hash_key="k")\n';
  const record = { password: "hunter2", line: "token=abc ok", db: { secret: 5 } };
  const [wanted] = await transform(once, record);
  t.strictSame(await transform(once + once, record), [wanted]);
  const program = compile(`${once}e_set("n", ct_int(v("n")))\n${once}`);
  const [failed, lookalike] = await program.process([
    { ...record, n: "x" },
    { password: wanted.password, n: "1" },
  ]);
  t.has(failed.record, wanted);
  t.not(lookalike.record.password, wanted.password);
});

await t.test("coloured text", (t) =>
  finds(t, [
    "\x1b[32m‹4111111111111111›\x1b[0m \x1b[1;32m‹ana@example.com›\x1b[0m",
    "\x1b[36mpwd\x1b[0m=‹a› \x1b[36mtoken=\x1b[0m‹b› ok",
    raw`x \u001b[36mpwd=\u001b[0m‹a› \u001b[1m‹13812345678›`,
  ]),
);

await t.test("text without spaces", async (t) => {
  await finds(t, [
    "用户手机‹13812345678›身份证‹11010519491231002X›邮箱‹ana@example.com›卡号‹6205500000000000004›。",
    "登录password：‹密abc›，然后",
    raw`x \u624b\u673a‹13812345678›\n‹ana\u0040example.com›\n‹4111111111111111›`,
  ]);
  await finds(
    t,
    ["用户密码：‹abc›，卡pin=‹1› spin=2 password=3", 'x {"credit card": "‹a›"}', "--2fa=‹123456› 09:05pin=‹1›"],
    'e_redact(keys=["密码", "PIN", "credit card", "2fa"])',
  );
});

await t.test("values at any depth, with the bytes of all else", async (t) => {
  const cases = [
    raw`{"a":[1.50,{"b":[[‹4111111111111111›]]}],"c":{ "d" : "\u00e9" }}`,
    '{"ana@example.com":1,"token":‹{"a":[1]}›,"pwd":‹7›,"secret":null,"apikey":"","h.cookie":‹true›}',
    raw`{"m":"\u00e9\/ ‹ana\u0040example.com›\n\ud83d\ude00"}`,
    '{"m":"\xff\xfe ‹ana@example.com› \xc3"}',
  ];
  for (const marked of cases) {
    const wanted = marked.replace(/‹ana[^›]*›/g, "[REDACTED]").replace(/‹[^›]*›/g, '"[REDACTED]"');
    t.equal(await line("e_redact()", marked.replace(/[‹›]/g, "")), wanted);
  }
  const inText = (inner) => JSON.stringify({ log: `{ "n": 1e3,  "in": ${JSON.stringify(JSON.stringify(inner))} }` });
  t.equal(
    await line(
      `e_redact(replace='"')`,
      inText({ card: 4111111111111111, "a@example.com": ["b@example.com"], token: {} }),
    ),
    inText({ card: '"', "a@example.com": ['"'], token: '"' }),
  );
  t.equal(
    await line("e_redact()", '{"u":{"m":"a@example.com","m":"b"},"pwd":"1","pwd":"2"}'),
    '{"u":{"m":"b"},"pwd":"[REDACTED]"}',
  );
  t.equal(
    await line("e_redact()", raw`{"m":"x {\"token\":{\"a\":\"}\"}} y"}`),
    raw`{"m":"x {\"token\":\"[REDACTED]\"} y"}`,
  );
  const deep = (text) => `{"a":${"[".repeat(1990)}"${text}"${"]".repeat(1990)}}`;
  t.ok((await line("e_redact()", deep("a@example.com"))) === deep("[REDACTED]"), "as deep as a record may be");
});

await t.test("what rules wrote", async (t) => {
  const written = `
e_set("a", str_format("{}@example.com", v("n")), "b", [13812345678], "c", op_add(op_mul(" ", 5000), "pwd=1"))
e_redact()`;
  const c = `${" ".repeat(5000)}pwd=[REDACTED]`;
  t.strictSame(await transform(written, { n: "ana" }), [{ n: "ana", a: "[REDACTED]", b: '["[REDACTED]"]', c }]);
  t.match(await transform(written, { n: "ana" }, { types: "keep" }), [{ b: ["[REDACTED]"] }]);
});

await t.test("fields", async (t) => {
  const record = {
    a: "a@example.com",
    b: { c: ["a@example.com"], pwd: "1" },
    log: '{"to": "a@example.com", "cc": "a@example.com"}',
  };
  t.strictSame(await transform('e_redact(fields=["b", "**.to"], replace="")', record), [
    { a: "a@example.com", b: { c: [""], pwd: "" }, log: '{"to": "", "cc": "a@example.com"}' },
  ]);
});

await t.test("a value has one hash wherever it stands", async (t) => {
  const hash = (text) => createHmac("sha256", "k").update(text).digest("hex").slice(0, 16);
  const record = {
    a: "é@example.com",
    b: raw`x \u00e9\u0040example.com`,
    n: 13812345678,
    pwd: "p",
    m: "pwd=p 13812345678",
  };
  const [email, phone, password] = ["é@example.com", "13812345678", "p"].map(hash);
  t.strictSame(await transform('e_redact(hash_key="k")', record), [
    { a: email, b: `x ${email}`, n: phone, pwd: password, m: `pwd=${password} ${phone}` },
  ]);
});

await t.test("mistakes", async (t) => {
  t.match(mistakes('e_redact(types=["emails"])'), [{ hint: "did you mean email?" }]);
  t.match(mistakes('e_redact(keys=["a("])'), [{ message: /^e_redact\(keys\)/ }]);
  t.match(mistakes('e_redact(hash_key="")'), [{ message: /the key is empty/ }]);
  t.strictSame(await transform("e_redact(types=[], keys=[])", { pwd: "a@example.com" }), [{ pwd: "a@example.com" }]);
  t.strictSame(await transform("e_redact()", { pwd: "1" }, { dialect: "cls" }), [{ pwd: "[REDACTED]" }]);
});
