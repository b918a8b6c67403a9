import t from "tap";
import { checkMisfits, checkParts } from "../../support/log-formats.js";

const raw = String.raw;
const PRIORITY = { facility: "user", severity: "notice" };

await t.test("syslog of RFC 5424", async (t) => {
  const header = "<13>1 2026-03-14T09:30:00+08:00 2001:db8::1 shop web.3 - ";
  const timestamp = "2026-03-14T09:30:00+08:00";
  const parts = { ...PRIORITY, version: "1", timestamp, hostname: "2001:db8::1", appname: "shop", procid: "web.3" };
  await checkParts(t, "syslog", [
    [
      raw`<165>1 2026-03-14T09:30:00.003Z web1 shop 812 ID47 [meta dir="C:\\" who="ana"] paid`,
      {
        ...{ facility: "local4", severity: "notice", version: "1", timestamp: "2026-03-14T09:30:00.003Z" },
        ...{ hostname: "web1", appname: "shop", procid: "812", msgid: "ID47", message: "paid" },
        ...{ "meta.dir": "C:\\", "meta.who": "ana" },
      },
    ],
    ["<0>1 - - - - - -", { facility: "kern", severity: "emerg", version: "1", message: "" }],
    ["<191>1 - - - - - - -", { facility: "local7", severity: "debug", version: "1", message: "-" }],
    [`${header}- \ufeff名\nmore\n`, { ...parts, message: "名\nmore" }],
    [
      raw`${header}[a b="" c="\]\"\n]"][d@1 e="1"][f]`,
      { ...parts, "a.b": "", "a.c": ']"\\n]', "d@1.e": "1", message: "" },
    ],
    [`${header}[a ip="1" ip="2"] [b c="d"]`, { ...parts, "a.ip": '["1", "2"]', message: '[b c="d"]' }],
    [`${header}[a b="1"][c d="2" e=3] x`, { ...parts, "a.b": "1", message: '[c d="2" e=3] x' }],
    [`${header}[a b="cut sho`, { ...parts, message: '[a b="cut sho' }],
    [`${header}-1 dynos left`, { ...parts, message: "-1 dynos left" }],
  ]);
});

await t.test("syslog of RFC 3164", async (t) => {
  const timestamp = "Mar  4 09:30:00";
  const rows = [
    ["web1 sshd[812]: a: b", { hostname: "web1", appname: "sshd", procid: "812", message: "a: b" }],
    ["web1 kernel: [ 1.5] up", { hostname: "web1", appname: "kernel", message: "[ 1.5] up" }],
    ["web1 postfix/smtpd[7] up", { hostname: "web1", appname: "postfix/smtpd", procid: "7", message: "up" }],
    ["web1 app:up", { hostname: "web1", appname: "app", message: "up" }],
    ["web1 app:", { hostname: "web1", appname: "app", message: "" }],
    ["sshd[812]: up", { appname: "sshd", procid: "812", message: "up" }],
    ["su: up", { appname: "su", message: "up" }],
    ["fe80:: su: up", { hostname: "fe80::", appname: "su", message: "up" }],
    ["web1 last message repeated", { hostname: "web1", message: "last message repeated" }],
    ["fw1 : %ASA-6-1: up", { hostname: "fw1", message: "%ASA-6-1: up" }],
    ["fw1 CEF:0|a|b", { hostname: "fw1", message: "CEF:0|a|b" }],
    ["LEEF:1.0|a|b", { message: "LEEF:1.0|a|b" }],
    ['web1 app: [a b="c"] up', { hostname: "web1", appname: "app", message: '[a b="c"] up' }],
  ];
  await checkParts(t, "syslog", [
    ...rows.map(([rest, parts]) => [`${timestamp} ${rest}`, { timestamp, ...parts }]),
    ...["Mar 4 09:30:00", "Dec 31 2026 23:59:59.123", "2026-03-14T09:30:00.123456-05:00"].map((timestamp) => [
      `<13>${timestamp} web1 app: up`,
      { ...PRIORITY, timestamp, hostname: "web1", appname: "app", message: "up" },
    ]),
  ]);
  await checkMisfits(t, "syslog", [
    "<192>Mar 14 09:30:00 web1 app: up",
    "<0013>Mar 14 09:30:00 web1 app: up",
    "<>Mar 14 09:30:00 web1 app: up",
    "<13>no time",
    "<13>1 2026-03-14T09:30:00Z web1",
    "Day 14 09:30:00 web1 app: up",
    "Mar 14 09:30:00x",
    "Mar2026-03-14T09:30:00Z web1 app: up",
    "2026-03-14T09:30:00Z INFO server started",
  ]);
});

await t.test("cri", async (t) => {
  const time = "2026-03-14T09:30:00.123456789+08:00";
  const rows = [
    ["F  a b \r", "F", " a b \r"],
    ["F ", "F", ""],
    ["F", "F", ""],
    ["F -", "F", "-"],
    ["P:x stdout F a\\n", "P:x", "stdout F a\\n"],
  ];
  await checkParts(
    t,
    "cri",
    rows.map(([rest, logtag, log]) => [`${time} stderr ${rest}`, { time, stream: "stderr", logtag, log }]),
  );
  await checkMisfits(t, "cri", [`${time} stdin F a`, `${time} stdout Failed`, `${time} stdout`, "now stdout F a"]);
});

await t.test("klog", async (t) => {
  const parts = { timestamp: "0314 09:30:00.123456", id: "17", file: "sync.go", line: "88" };
  await checkParts(t, "klog", [
    ["E0314 09:30:00.123456      17 sync.go:88] sync failed", { ...parts, level: "error", message: "sync failed" }],
    ["W0314 09:30:00.123456 17 sync.go:88] a.go:1] b\n\tc", { ...parts, level: "warning", message: "a.go:1] b\n\tc" }],
    ["F0314 09:30:00.123456 17 C:/a b.go:88] ", { ...parts, level: "fatal", file: "C:/a b.go", message: "" }],
    [
      "I20260314 09:30:00.123456 17 sync.go:88] -",
      { ...parts, level: "info", timestamp: "20260314 09:30:00.123456", message: "-" },
    ],
  ]);
  await checkMisfits(t, "klog", [
    "X0314 09:30:00.123456 17 sync.go:88] a",
    "I0314 09:30:00.123456 17 sync.go] a",
    "I0314 09:30:00.123456 17 sync.go:88",
    "",
  ]);
});

await t.test("syslog of Cisco's devices", async (t) => {
  const timestamp = "*Mar  1 18:46:11.123";
  const rows = [
    [`52: ${timestamp}: `, { timestamp }],
    [`52: sw-1: 000019: ${timestamp}: `, { hostname: "sw-1", timestamp }],
    [
      "52: 2001:db8::1: .Mar 14 2026 09:30:00 CET: ",
      { hostname: "2001:db8::1", timestamp: ".Mar 14 2026 09:30:00 CET" },
    ],
    ["52: 000019: Mar 14 09:30:00: ", { timestamp: "Mar 14 09:30:00" }],
    [": 2026 Mar 14 09:30:00 UTC: ", { timestamp: "2026 Mar 14 09:30:00 UTC" }],
    ["52: 00:01:46: ", {}],
    ["52: 12w3d: ", {}],
    ["52: 10.0.0.1: 1d02h: ", { hostname: "10.0.0.1" }],
    ["52: ", {}],
    ["", {}],
  ];
  const [text, always] = [
    "%SYS-5-CONFIG_I: Configured: yes",
    { appname: "%SYS-5-CONFIG_I", message: "Configured: yes" },
  ];
  await checkParts(t, "syslog", [
    ...rows.map(([header, parts]) => [`<13>${header}${text}`, { ...PRIORITY, ...parts, ...always }]),
    [`${timestamp}: ${text}`, { timestamp, ...always }],
  ]);
  await checkMisfits(t, "syslog", [
    "error: %s: no such file",
    `<13>52: ${timestamp}: up`,
    "<13>52: %SYS-5-UP",
    "<13>52:",
  ]);
});

await t.test("an application's line that starts with a time is no syslog", async (t) => {
  const rests = ["ERROR db: timeout", "info  db: up", "CRITICAL db: down", "error: timeout", "level=info msg: up"];
  await checkMisfits(t, "syslog", [
    ...rests.map((rest) => `2026-03-14T09:30:00Z ${rest}`),
    "Mar 14 09:30:00 WARN db: slow",
  ]);
  const parts = { timestamp: "2026-03-14T09:30:00Z", appname: "db", message: "up" };
  await checkParts(t, "syslog", [
    ...["info1", "inf", "a", "criticals"].map((hostname) => [
      `${parts.timestamp} ${hostname} db: up`,
      { ...parts, hostname },
    ]),
    [`<13>${parts.timestamp} info db: up`, { ...PRIORITY, ...parts, hostname: "info" }],
  ]);
});
