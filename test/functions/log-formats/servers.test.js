import t from "tap";
import { checkMisfits, checkParts } from "../../support/log-formats.js";

const raw = String.raw;

await t.test("access", async (t) => {
  const timestamp = "14/Mar/2026:09:30:00 +0800";
  const line = ({ who = "::1 - -", request = "GET / HTTP/1.1", rest = "" }) =>
    `${who} [${timestamp}] "${request}" 200 -${rest}`;
  const always = { host: "::1", timestamp, status: "200" };
  const plain = { ...always, message: "GET / HTTP/1.1", method: "GET", path: "/", protocol: "HTTP/1.1" };
  await checkParts(t, "access", [
    [
      `192.0.2.1 - ana [${timestamp}] "GET /a?b=1 HTTP/1.1" 200 512 "https://example.com/" "curl/8.5.0"`,
      {
        ...{ ...plain, host: "192.0.2.1", user: "ana", message: "GET /a?b=1 HTTP/1.1", path: "/a?b=1", size: "512" },
        ...{ referrer: "https://example.com/", agent: "curl/8.5.0" },
      },
    ],
    [line({ rest: "\r\n" }), plain],
    [line({ who: "::1 id ana" }), { ...plain, identity: "id", user: "ana" }],
    [line({ who: raw`::1 - Ana [x] \"L` }), { ...plain, user: 'Ana [x] "L' }],
    [line({ who: "example.com:80 ::1 - ana" }), { ...plain, vhost: "example.com", port: "80", user: "ana" }],
    [line({ who: "192.0.2.1:50412 - -" }), { ...plain, host: "192.0.2.1:50412" }],
    [line({ who: "192.0.2.1, unknown, ::1 - -" }), { ...plain, host: "192.0.2.1, unknown, ::1" }],
    [line({ who: "shop:443 ::2, ::1 - -" }), { ...plain, vhost: "shop", port: "443", host: "::2, ::1" }],
    [line({ who: '::1 - ""' }), { ...plain, user: "" }],
    [line({ rest: ' "-" "-"' }), plain],
    [line({ rest: ' - "a"' }), { ...plain, agent: "a" }],
    [line({ rest: raw` "" "a \" \x22b\x22 \xE5\x90\x8D\\"` }), { ...plain, referrer: "", agent: 'a " "b" 名\\' }],
    [line({ rest: ' "r" "a" "10.0.0.1, ::2" 0.004 [web]' }), { ...plain, referrer: "r", agent: "a" }],
    [line({ rest: ' 1042 "x"' }), plain],
    [
      line({ request: "GET /a b HTTP/2.0" }),
      { ...plain, message: "GET /a b HTTP/2.0", path: "/a b", protocol: "HTTP/2.0" },
    ],
    [line({ request: "GET /" }), { ...always, message: "GET /", method: "GET", path: "/" }],
    [line({ request: "GET " }), { ...always, message: "GET " }],
    [line({ request: "t3 12.2.1" }), { ...always, message: "t3 12.2.1" }],
    [line({ request: raw`\x16\x03\xF5 a` }), { ...always, message: "\x16\x03\\xF5 a" }],
    [line({ request: "-" }), always],
    [line({ request: "" }), { ...always, message: "" }],
    [line({}).replace(timestamp, "2026-03-14T09:30:00Z"), { ...plain, timestamp: "2026-03-14T09:30:00Z" }],
  ]);
  await checkMisfits(t, "access", [
    line({ who: "2001:db8::7 ::1 - -" }),
    line({ who: "192.0.2.1 ::1 - -" }),
    line({ who: "::1 -" }),
    line({ rest: ' "r" "cut sho' }),
    line({}).replace("200", "OK"),
    line({}).replace(timestamp, "today"),
    line({}).slice(0, -2),
  ]);
});

await t.test("nginx_error", async (t) => {
  const header = { timestamp: "2026/03/14 09:30:00", severity: "warn", pid: "3", tid: "4" };
  const client = { cid: "6", client: "2001:db8::1", server: "shop" };
  const context = ", client: 2001:db8::1, server: shop";
  const rows = [
    ["signal process started", { message: "signal process started" }],
    ["*x", { message: "*x" }],
    ["*6 a, client: unix:, server: ", { cid: "6", message: "a", client: "unix:" }],
    [
      `*6 a, b${context}, request: "GET /"a", b HTTP/1.1", subrequest: "/s", upstream: "u", host: "h", referrer: ""`,
      {
        ...client,
        message: "a, b",
        request: 'GET /"a", b HTTP/1.1',
        subrequest: "/s",
        upstream: "u",
        host: "h",
        referer: "",
      },
    ],
    [`*6 open() "/, client: x" failed${context}`, { ...client, message: 'open() "/, client: x" failed' }],
    [
      `*6 limiting, excess: 5.250 by zone "api"${context}`,
      { ...client, message: "limiting", excess: "5.250", zone: "api" },
    ],
    [
      `*6 delaying, excess: 0.9, by zone "api"${context}`,
      { ...client, message: "delaying", excess: "0.9", zone: "api" },
    ],
    [`*6 a${context}, request: "GET /cut`, { cid: "6", message: `a${context}, request: "GET /cut` }],
  ];
  await checkParts(
    t,
    "nginx_error",
    rows.map(([rest, parts]) => [`2026/03/14 09:30:00 [warn] 3#4: ${rest}`, { ...header, ...parts }]),
  );
  await checkMisfits(t, "nginx_error", ["nginx: [emerg] no", "2026/03/14 09:30:00 [warn] no process"]);
});

await t.test("apache_error", async (t) => {
  const timestamp = "Wed Mar 04 09:30:00.123456 2026";
  const core = { module: "core", severity: "error", pid: "1" };
  const rows = [
    ["[core:error] [pid 1:tid 2] AH1: a", { ...core, thread: "2", message: "AH1: a" }],
    ["[:trace1] [pid 1] a [client b]", { severity: "trace1", pid: "1", message: "a [client b]" }],
    [
      "[core:error] [pid 1] [client ::1:80] a, referer: b",
      { ...core, client: "::1", port: "80", message: "a, referer: b" },
    ],
    ["[error] [client 2001:db8::1] a", { severity: "error", client: "2001:db8::1", message: "a" }],
    [
      raw`[core:error] [pid 1] a.c(7): (2)No: [client 192.0.2.1:80] b\n\xc3\xa9\\`,
      { ...core, client: "192.0.2.1", port: "80", message: "a.c(7): (2)No: b\né\\" },
    ],
    ["[core:error] [pid 1] [remote ::1:80] a", { ...core, message: "[remote ::1:80] a" }],
    ["[core:error] [pid 1]", { ...core, message: "" }],
  ];
  await checkParts(
    t,
    "apache_error",
    rows.map(([rest, parts]) => [`[${timestamp}] ${rest}`, { timestamp, ...parts }]),
  );
  await checkMisfits(t, "apache_error", ["AH00558: no name", "[today] [error] a", `[${timestamp}] a`]);
});

await t.test("envoy", async (t) => {
  const start = "[2026-03-14T09:30:00.310Z]";
  const always = { start_time: start.slice(1, -1), bytes_received: "1", bytes_sent: "2", duration: "3" };
  const get = { ...always, method: "GET", path: "/a", protocol: "HTTP/1.1", response_code: "503" };
  await checkParts(t, "envoy", [
    [
      `${start} "- - -" 0 UF,URX 1 2 3 - "-" "-" "-" "-" "[::1]:80" added`,
      { ...always, response_code: "0", response_flags: "UF,URX", upstream_host: "[::1]:80" },
    ],
    [
      raw`${start} "GET /a HTTP/1.1" 503 - 1 2 3 4 "::1, ::2" "a "b" c\" "" "h" "-"`,
      {
        ...get,
        upstream_service_time: "4",
        x_forwarded_for: "::1, ::2",
        user_agent: 'a "b" c\\',
        request_id: "",
        authority: "h",
      },
    ],
    [
      `${start} "GET /a HTTP/1.1" 503 - reset{x} - "TLS error: 1" 1 2 3 - "-" "-" "-" "-" "-" out|80||h a:1 b:2 c:3 - default x`,
      {
        ...{ ...get, response_code_details: "reset{x}", upstream_transport_failure_reason: "TLS error: 1" },
        ...{ upstream_cluster: "out|80||h", upstream_local_address: "a:1", downstream_local_address: "b:2" },
        ...{ downstream_remote_address: "c:3", route_name: "default" },
      },
    ],
  ]);
  await checkMisfits(t, "envoy", [`${start} "GET /a HTTP/1.1" 200 - 1 2 3 4 "-" "cut`, `${start}[1][info] started`]);
});

await t.test("alb", async (t) => {
  const timestamp = "2026-03-14T09:30:00.186641Z";
  const line = (request, rest = "") =>
    `h2 ${timestamp} app/a 2001:db8::1:80 - -1 -1 -1 400 - 0 7 ${request} - - - "-"${rest}`;
  const always = {
    ...{ type: "h2", timestamp, elb: "app/a", client_host: "2001:db8::1:80", elb_status_code: "400" },
    ...{ request_processing_time: "-1", target_processing_time: "-1", response_processing_time: "-1" },
    ...{ received_bytes: "0", sent_bytes: "7" },
  };
  await checkParts(t, "alb", [
    [line('"- - - " "-"'), always],
    [line('"- http://a:80- -" ""'), { ...always, request_url: "http://a:80-", user_agent: "" }],
    [
      line(raw`"GET http://a/b c HTTP/2.0" "\"x\" \\"`),
      {
        ...always,
        request_method: "GET",
        request_url: "http://a/b c",
        request_protocol: "HTTP/2.0",
        user_agent: '"x" \\',
      },
    ],
    [
      line('"- - -" ""x""', ' "-" "-" - - "-" "-" "-" "a:1 b:2" 200 "-" "-" TID_1 "h" "/u" "ok" "new" 7'),
      {
        ...{ ...always, user_agent: '"x"', target_port_list: "a:1 b:2", target_status_code_list: "200" },
        ...{ traceability_id: "TID_1", transformed_host: "h", transformed_uri: "/u", request_transform_status: "ok" },
      },
    ],
  ]);
  await checkMisfits(t, "alb", [line('"- - -" "-"', ' "cut'), `tls 2.0 ${timestamp} net/a b`, `h2 ${timestamp} app/a`]);
});

await t.test("vpc_flow", async (t) => {
  const always = { version: "2", account_id: "011122223333", interface_id: "eni-1", start: "10", end: "20" };
  await checkParts(t, "vpc_flow", [
    ["2 011122223333 eni-1 - - - - - - - 10 20 - NODATA", { ...always, log_status: "NODATA" }],
    [
      "2 011122223333 eni-1 ::1 ::2 0 0 58 1 2 10 20 REJECT OK vpc-1 -",
      {
        ...{ ...always, srcaddr: "::1", dstaddr: "::2", srcport: "0", dstport: "0", protocol: "58" },
        ...{ packets: "1", bytes: "2", action: "REJECT", log_status: "OK" },
      },
    ],
  ]);
  await checkMisfits(t, "vpc_flow", [
    "version account-id interface-id srcaddr dstaddr srcport dstport protocol packets bytes start end action log-status",
    "3 vpc-1 subnet-1 i-1 eni-1 1 2 3 4 5 6 7 8 9",
    "2 011122223333 eni-1 - - - - - - - 10 20 -",
  ]);
});
