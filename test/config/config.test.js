import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import t from "tap";
import { loadConfig, loadStores } from "#dist/config/load.js";
import { makeIdentity } from "../support/certificates.js";
import { folderWith } from "../support/folder.js";

const MINIMAL = 'rules: e_set("a", 1)\nlisteners: [{ protocol: processor, listen: 0 }]\n';
const withListener = (keys) => `rules: ""\nlisteners:\n  - ${keys.join("\n    ")}\n`;

function load(text, { name = "config.yaml", files, environment = {} } = {}) {
  const folder = folderWith(t, { [name]: text, ...files });
  const config = loadConfig(join(folder, name), { environment });
  return { folder, ...config, rules: config.listeners[0].rules, listeners: config.listeners.map((it) => it.endpoint) };
}

function mistakes(text, options) {
  try {
    load(text, options);
  } catch (error) {
    if (error.mistakes) return error.mistakes.map(({ line, message }) => `${line}: ${message}`);
    throw error;
  }
  return [];
}

const YAML = `
rules: |
  e_set("salt", "\${salt}")
dialect: lts
timezone: Asia/Shanghai
types: keep
on_error: route
params: { salt: "\${SALT}", code: 007, version: 1.10, on: true }
limits: { in_flight_bytes: 8MiB, nesting: 50 }
workers: 3
worker_heap_bytes: 128MiB
listeners:
  - protocol: vector
    listen: 6000
    token: "\${TOKEN:-open}"
    forward_to: vector.example:6001
    next_hop: { tls: true, timeout: 1.5s, compression: gzip }
  - { protocol: processor, listen: "[::1]:7000" }
admin: ":9464"
shutdown_timeout: 5
log_level: ~
`;

const HCL = `
# A comment
rules = <<-EOF
    e_set("salt", "\${salt}")
  EOF
dialect  = "lts" // another
timezone = /* a third,
  on two lines */ "Asia/Shanghai"
types    = "keep"
on_error = "route"
params = { salt = "\${SALT}", "code" : "007"
  version: "1.10", on = true, }
limits {
  in_flight_bytes = "8MiB"
  nesting         = 5e1
}
workers           = "3"
worker_heap_bytes = 134217728
listeners {
  protocol   = "vector"
  listen     = 6000
  token      = "\${TOKEN:-open}"
  forward_to = "vector.example:6001"
  next_hop {
    tls         = "true"
    timeout     = "1500ms"
    compression = "gzip"
  }
}
listeners "processor" { listen = "[::1]:7000" }
admin            = ":9464"
shutdown_timeout = 5
log_level        = null
`;

const EXPECTED = {
  text: 'e_set("salt", "${salt}")\n',
  options: {
    dialect: "lts",
    timezone: "Asia/Shanghai",
    types: "keep",
    onError: "route",
    params: { salt: "pepper ${X}", code: "007", version: "1.10", on: "true" },
    limits: { in_flight_bytes: 8388608, nesting: 50 },
  },
  workers: { count: 3, heapBytes: 134217728, hangMilliseconds: 30000 },
  listeners: [
    {
      protocol: "vector",
      address: "127.0.0.1:6000",
      token: "open",
      maxAgeMilliseconds: 300000,
      nextHop: {
        address: "vector.example:6001",
        tls: {},
        timeoutMilliseconds: 1500,
        maxMessageBytes: 104857600,
        compression: "gzip",
      },
    },
    { protocol: "processor", address: "[::1]:7000", maxAgeMilliseconds: 300000 },
  ],
  admin: "127.0.0.1:9464",
  shutdownMilliseconds: 5000,
  logLevel: "info",
};

t.test("one schema in three formats, however they are saved", async (t) => {
  const { parse } = await import("yaml");
  const json = JSON.stringify({ ...parse(YAML), params: { ...EXPECTED.options.params, salt: "${SALT}" } }, null, "\t");
  const savings = [
    (text) => text,
    (text) => `\ufeff${text.replaceAll("\n", "\r\n")}`,
    (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  ];
  for (const [name, text] of Object.entries({ "a.yaml": YAML, "a.json": json, "a.hcl": HCL })) {
    for (const save of savings) {
      const { rules, workers, listeners, admin, shutdownMilliseconds, logLevel } = load(save(text), {
        name,
        environment: { SALT: "pepper ${X}" },
      });
      const read = {
        text: rules.text,
        options: { ...rules.options, stores: undefined },
        workers,
        listeners,
        admin,
        shutdownMilliseconds,
        logLevel,
      };
      t.strictSame(JSON.parse(JSON.stringify(read)), EXPECTED, name);
    }
  }
});

t.test("paths are relative to the file", async (t) => {
  const text = "rules_file: sub/r.dsl\nlisteners: [{ protocol: processor, listen: 'unix:in.sock', token_file: token }]";
  const { folder, rules, listeners } = load(text, { files: { "sub/r.dsl": "e_drop()", token: "secret\n" } });
  t.match(rules, { text: "e_drop()", options: { fileName: join(folder, "sub/r.dsl") } });
  t.match(listeners, [{ address: `unix:${folder}/in.sock`, token: /^secret$/ }]);
});

t.test("stores", async (t) => {
  const block = `stores:
  cache_lifetime: 0
  deadline: 2s
  redis_tls: true
  geo_database: geo/city.mmdb
  connections: { shop: { address: db, username: reader, password: "\${WORD}" } }
  s3: { path_style: true }`;
  const { folder, rules } = load(MINIMAL + block, { environment: { WORD: "w" } });
  t.strictSame(JSON.parse(JSON.stringify(rules.options.stores)), {
    folder,
    cacheMilliseconds: 0,
    deadlineMilliseconds: 2000,
    redisTls: {},
    geoDatabase: join(folder, "geo/city.mmdb"),
    connections: { shop: { address: "db", username: "reader", password: "w" } },
    s3: { pathStyle: true },
  });
  t.match(mistakes(`${MINIMAL}on_error: drop\nstores: { on_unavailable: mark }`), [/^4: stores .* lose every record/]);
});

t.test("YAML's anchors and merges", async (t) => {
  const text =
    'rules: ""\nlisteners:\n- &one { protocol: forward, listen: 1, forward_to: 9 }\n- { <<: *one, listen: 2 }';
  t.match(load(text).listeners[1], {
    protocol: "forward",
    address: "127.0.0.1:2",
    nextHop: { address: "127.0.0.1:9" },
  });
  t.same(mistakes("params: &a { b: *a }"), ["1: the file is too deeply nested or too large"]);
});

t.test("all mistakes at once, each with its line", async (t) => {
  const text = [
    "rule_file: r.dsl",
    "on_error: kep",
    "workers: 1.5",
    "params: { a: '${UNSET}', b: [1], c: '${not a name}', d: '$${fine}' }",
    "limits: { nestng: 5, record_bytes: 4 megs }",
    "timezone: Mars/Olympus",
    "listeners:",
    "  - protocol: vector",
    "    listen: http://localhost:1",
    "  - protocol: processor",
    "    listen: 70000",
    "    forward_to: 1",
    "    tls: { key_file: nowhere.pem }",
    "on_error: keep",
  ].join("\n");
  t.match(mistakes(text), [
    "1: rule_file is not a known key; did you mean rules_file?",
    "1: the configuration needs the key rules_file, or rules",
    "2: on_error must be one of keep, route, drop; did you mean keep?",
    "3: workers must be a positive whole number",
    "4: params.a needs the environment variable UNSET, which is not set",
    "4: params.b must be a single value",
    "4: params.c has a ${ that is not ${NAME}",
    "5: limits.nestng is not a known key; did you mean nesting?",
    "5: limits.record_bytes must be a positive whole number, or a size",
    "6: timezone is no known zone",
    "8: listeners[0] needs the key forward_to",
    "9: listeners[0].listen must be HOST:PORT, a port or unix:PATH, with no scheme",
    "11: listeners[1].listen must be HOST:PORT",
    "12: listeners[1].forward_to has no meaning for processor",
    /13: listeners\[1\].tls.key_file is of no use: cannot read .*nowhere.pem: no such file/,
    "13: listeners[1].tls needs the key cert_file",
    "14: on_error is given twice; it is on line 2 too",
  ]);
});

t.test("mistakes between keys", async (t) => {
  const cases = [
    [`${MINIMAL}rules_file: config.yaml`, "1: rules cannot be given beside rules_file"],
    [`${MINIMAL}worker_timeout: 1s`, "3: worker_timeout must be at least twice"],
    [`${MINIMAL}forward_to: 1`, "3: forward_to is not a known key; it belongs under listeners[]"],
    [
      `${MINIMAL}limits: { on_error: drop }`,
      "3: limits.on_error is not a known key; it belongs at the top level, or under listeners[]",
    ],
    [`${MINIMAL}constructor: 1`, "3: constructor is not a known key; the keys are"],
    ['rules: ""\nlisteners: []', "2: listeners is empty"],
    ["", "1: the configuration must be a map"],
    [
      withListener(["protocol: vector", "listen: 0.0.0.0:5", "forward_to: localhost:5"]),
      "5: listeners[0].forward_to is the address of listeners[0]",
    ],
    [`${withListener(["protocol: processor", "listen: 5"])}admin: 5`, "5: admin is also the address of a listener"],
    [withListener(["protocol: processor", "listen: 5", "token: ''"]), "5: listeners[0].token is empty"],
    [withListener(["protocol: processor", "listen: 5", "token: ${EMPTY}"]), "5: listeners[0].token is empty"],
    [
      withListener(["protocol: processor", "listen: 5", "tls: { cert_file: config.yaml, key_file: config.yaml }"]),
      "5: listeners[0].tls needs a PEM",
    ],
  ];
  for (const [text, expected] of cases) {
    const found = mistakes(text, { environment: { EMPTY: "" } });
    t.match([found.length, ...found], [1, expected]);
  }
});

t.test("no mistake quotes a value", async (t) => {
  const texts = {
    "a.yaml": [
      "on_error: hunter2",
      "params: { a: *hunter2 }",
      "params: { a: !hunter2 x }",
      'a: "\\qhunter2"',
      "limits: {nesting:hunter2}",
    ],
    "a.json": ['{"admin": hunter2}', '{"workers": "hunter2"}'],
    "a.hcl": ["admin = hunter2", "admin = 'hunter2'", 'admin = "hunter2'],
  };
  for (const [name, list] of Object.entries(texts)) {
    for (const text of list) t.match(mistakes(text, { name }).join(), /^1: (?!.*hunter2)/, text);
  }
});

t.test("HCL's syntax", async (t) => {
  const param = (value) =>
    load(`rules = ""\nlisteners = [\n{ protocol = "processor", listen = 0 },\n]\nparams { p = ${value}\n}`, {
      name: "a.hcl",
    }).rules.options.params.p;
  const values = {
    '"a\\n\\t\\"\\\\ \\u00e9\\U0001F600 # é"': 'a\n\t"\\ é😀 # é',
    "<<END\n  a\\n\n\n END ING\n  END": "  a\\n\n\n END ING\n",
    "<<-E\n    a\n\n      b\nE": "a\n\n  b\n",
    "1.50": "1.5",
    "-012": "-12",
    "1.5e-3": "0.0015",
    "12345678901234567890123": "12345678901234567890123",
    false: "false",
    null: undefined,
  };
  for (const [written, expected] of Object.entries(values)) t.equal(param(written), expected, written);

  const cases = {
    "\na {\nb = 1\n": "2: this { is never closed",
    "a = [1,\n2": "1: this [ is never closed",
    "\n/* /* */ */": "2: this character cannot stand here",
    "\n/* a": "2: this comment is never closed",
    "a = <<EOF\nb": "1: this text is never closed with a line that is EOF",
    'a = "\\d"': "1: this escape is unknown",
    "a = “b”": "1: text stands between straight double quotes",
    "a = 1 b = 2": "1: expected the end of the line",
    "a = <<E\nb\nE\n1a = 2": "4: expected the name of an argument",
    "a: 1": "1: expected = and a value",
    [`a = ${"[".repeat(1e6)}`]: "1: the file is too deeply nested",
  };
  for (const [text, expected] of Object.entries(cases)) t.match(mistakes(text, { name: "a.hcl" }), [expected]);
});

t.test("loglathe check takes a configuration", async (t) => {
  const cwd = folderWith(t, {
    "good.yml": MINIMAL,
    "key.json": '{\n"rules": "",\n"listener": []\n}',
    "inline.hcl": 'listeners "processor" { listen = 0 }\nrules = <<-EOF\n  e_set("a", 1)\n  e_sett("b", 2)\nEOF\n',
  });
  const main = fileURLToPath(import.meta.resolve("#dist/cli/main.js"));
  const { status, stderr } = spawnSync(process.execPath, [main, "check", "good.yml", "key.json", "inline.hcl"], {
    cwd,
    encoding: "utf8",
  });
  t.equal(status, 1);
  t.match(stderr, "good.yml: ok\n");
  t.match(stderr, "key.json:3: error: listener is not a known key; did you mean listeners?\n");
  t.match(stderr, "inline.hcl:4:1: error[E201]");
});

t.test("a variable in another tool's spelling gets a warning, which does not quote it", async (t) => {
  const cwd = t.testdir({ "a.yaml": `${MINIMAL}params: { a: $SALT, b: $(SALT), c: $5x, d: "$\${SALT}" }` });
  const main = fileURLToPath(import.meta.resolve("#dist/cli/main.js"));
  const { stderr } = spawnSync(process.execPath, [main, "check", "a.yaml"], { cwd, encoding: "utf8" });
  t.strictSame(stderr.match(/params\.\w(?= is taken as it is written)/g), ["params.a", "params.b"]);
  t.notMatch(stderr, "SALT");
});

t.test("the manual's examples load", async (t) => {
  const read = (page) => readFileSync(new URL(`../../docs/${page}.md`, import.meta.url), "utf8");
  const manual = read("configuration") + read("listeners");
  const examples = [...manual.matchAll(/```(yaml|hcl)\n([^]*?)```/g)];
  const options = { files: { "rules.dsl": "" }, environment: { SALT: "x" } };
  t.same(
    examples.map(([, format, text]) => mistakes(text, { ...options, name: `a.${format}` })),
    [[], [], [], []],
  );
});

t.test("an invisible character is named, and the rest of a broken file is not quoted", async (t) => {
  const load = (name, text) => () => loadConfig(join(folderWith(t, { [name]: text }), name));
  t.throws(load("a.hcl", 'rules =\u00a0"#"'), /:1: error: this line has the invisible character U\+00A0/);
  t.throws(load("a.yaml", 'rules\u200b: "#"'), /:1: error: this line has the invisible character U\+200B/);
  t.throws(load("a.yaml", '"rules"\n# a comment\npassword hunter2\n'), /^(?![^]*hunter2)[^]*not valid YAML/);
});

t.test("the TLS files of Redis are checked as a next hop's are, and come as text", async (t) => {
  const identity = makeIdentity("redis");
  const load = (keys) => loadStores(join(folderWith(t, { ...identity, "a.yaml": `redis_tls: { ${keys} }` }), "a.yaml"));
  t.strictSame(load("ca_file: ca, cert_file: cert, key_file: key").redisTls, identity);
  t.throws(() => load("ca_file: key"), /redis_tls.ca_file holds no certificate/);
});

t.test("a backend's URL and headers", async (t) => {
  const text = (forwardTo, hop = "{}", protocol = "otlp-http") =>
    withListener([`protocol: ${protocol}`, "listen: 1", `forward_to: ${forwardTo}`, `next_hop: ${hop}`]);
  const hopOf = (...given) => load(text(...given), { files: { key: "k\n" } }).listeners[0].nextHop;
  t.has(hopOf("HTTPS://Logs.example.com/otlp/"), { address: "logs.example.com:443", basePath: "/otlp", tls: {} });
  t.has(hopOf("'http://[::1]?a=b'"), { address: "[::1]:80", basePath: "", query: "?a=b", tls: undefined });
  t.has(hopOf("unix:///run/a.sock"), { address: "unix:/run/a.sock" });
  t.has(hopOf("2", "{ headers: { A: 1, B: { file: key } }, pass_headers: [X-Id] }"), {
    headers: { a: "1", b: "k" },
    passHeaders: ["x-id"],
  });
  for (const [given, expected] of [
    [["https://me:hunter2@a/"], "forward_to cannot hold a user or a password"],
    [["grpc://hunter2:1"], "forward_to must be HOST:PORT"],
    [["https://hunter2:99999"], "forward_to must be HOST:PORT"],
    [["http://a:0"], "forward_to cannot have the port 0"],
    [["http://localhost:1/a"], "forward_to is the address of listeners[0]"],
    [["http://a:2", "{}", "otlp-grpc"], "forward_to can be a URL only for otlp-http"],
    [["http://a", "{ tls: true }"], "next_hop.tls needs https://"],
    [["2", "{ headers: { a: b } }", "forward"], "next_hop.headers has no meaning for forward"],
    [["2", "{ headers: { Content-Type: a } }"], "next_hop.headers.Content-Type is a header that the sidecar sets"],
    [["2", "{ pass_headers: [grpc-timeout] }"], "next_hop.pass_headers[0] is a header that the sidecar sets"],
    [["2", "{ pass_headers: ['a: hunter2'] }"], "next_hop.pass_headers[0] has a name that no header can have"],
    [["2", "{ headers: { 'Key=hunter2': a } }"], "next_hop.headers has a name that no header can have"],
    [["2", '{ headers: { a: "hunter2\\nb: c" } }'], "next_hop.headers.a must be one line of printable ASCII"],
    [["2", "{ headers: { a: 1, A: 2 } }"], "next_hop.headers.A is given twice"],
    [["2", "{ headers: { a: { file: none } } }"], "next_hop.headers.a.file is of no use"],
    [["2", "{ headers: { Authorization: a }, token: b }"], "next_hop.headers cannot have Authorization beside a token"],
    [["2", "{}\n    max_connection_age: 1m", "forward"], "max_connection_age has no meaning for forward"],
  ]) {
    const found = mistakes(text(...given));
    t.match([found.length, ...found], [1, `listeners[0].${expected}`]);
    t.notMatch(found[0], "hunter2");
  }
});
