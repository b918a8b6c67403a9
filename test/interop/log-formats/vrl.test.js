// `e_parse` beside real VRL.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { partsOf } from "../../support/log-formats.js";
import { lineWriters } from "../../support/log-lines.js";
import { seeded } from "../../support/random.js";
import { differingNames } from "../../support/vrl-values.js";
import { buildVrlPeer } from "../support/vrl-peer.js";

const LINES = 3000;
const CALLS = {
  logfmt: "parse_logfmt(.line)",
  syslog: "parse_syslog(.line)",
  cef: "parse_cef(.line)",
  klog: "parse_klog(.line)",
  access: 'parse_apache_log(.line, "combined") ?? parse_apache_log(.line, "common")',
  nginx_error: 'parse_nginx_log(.line, "error")',
  apache_error: 'parse_apache_log(.line, "error", "%a %b %d %T%.f %Y")',
  alb: "parse_aws_alb_log(.line)",
  vpc_flow: "parse_aws_vpc_flow_log(.line)",
};

const peer = buildVrlPeer("dev");
const folder = t.testdir();

/** Both results for each line. A parser that fails gives no parts. */
async function parseWithBoth(format, lines) {
  const program = join(folder, `${format}.vrl`);
  writeFileSync(program, `. = ${CALLS[format]} ?? {}`);
  const input = lines.map((line) => `${JSON.stringify({ line })}\n`).join("");
  const printed = execFileSync(peer, [program], { input, encoding: "utf8", maxBuffer: 2 ** 28 }).trimEnd();
  const [ours, theirs] = [await partsOf(format, lines), printed.split("\n").map((result) => JSON.parse(result))];
  return lines.map((line, index) => ({ line, ours: ours[index], theirs: theirs[index] }));
}

const isEmpty = (parts) => Object.keys(parts).length === 0;

for (const format of Object.keys(CALLS)) {
  await t.test(`${format}: ${LINES} generated lines give the same parts`, async (t) => {
    const results = await parseWithBoth(format, Array.from({ length: LINES }, lineWriters(seeded())[format]));
    for (const { theirs } of results) if (theirs.referrer === "-") delete theirs.referrer;
    const wrong = results.filter(({ ours, theirs }) => isEmpty(ours) || differingNames(ours, theirs).length > 0);
    t.strictSame(wrong.slice(0, 3), []);
  });
}

const raw = String.raw;
const RFC_5424 = "<13>1 2026-03-14T09:30:00Z web1 shop - -";
const RFC_3164 = "<13>Mar 14 09:30:00";
const CEF = "CEF:0|Acme|Wall|1.0|100|scan|7|";
const ACCESS = "::1 - - [14/Mar/2026:09:30:00 +0000]";
const NGINX = "2026/03/14 09:30:00 [warn] 3#4: *6 a, client: ::1, server: shop";
const APACHE = "[Sat Mar 14 09:30:00.123456 2026] [core:error] [pid 1]";
const alb = (request, targets, added = "") =>
  `h2 2026-03-14T09:30:00Z a 192.0.2.1:1 - -1 -1 -1 400 - 0 7 "${request}" "-" - - - "-" "-" "-" - ` +
  `2026-03-14T09:30:00Z "-" "-" "-" "${targets}" "-" "-" "-"${added}`;

/** A line for each difference in docs/compatibility.md, with the parts that differ, or who alone parses it. */
const DIFFERENCES = {
  logfmt: [
    ["just words", "only VRL"],
    ['a=1 msg="cut short', "only VRL"],
    ["err= user=ana", "err user"],
    [raw`a="\t" b="\u00e9"`, "a b"],
    ["a=1 a", "a"],
  ],
  syslog: [
    [`${RFC_5424} [a b="1" b="2"] x`, "a.b"],
    [raw`${RFC_5424} [a b="\n"] x`, "a.b"],
    [`${RFC_5424} [a b=1] x`, "message"],
    [`${RFC_3164} web1 shop: [a b="1"] x`, "message a.b"],
    [`${RFC_5424} started`, "only loglathe"],
    [`${RFC_5424} - \ufeffx`, "message"],
    [`${RFC_3164} su: failed`, "appname hostname"],
    [`${RFC_3164} web1 last message repeated`, "message appname"],
    ["2026-03-14T09:30:00Z stdout F x", "only VRL"],
    ["2026-03-14T09:30:00Z ERROR db: timeout", "only VRL"],
    ["<189>52: *Mar  1 18:46:11.123: %SYS-5-CONFIG_I: x", "only loglathe"],
  ],
  cef: [
    [`${CEF}url=/a?b=1`, "only loglathe"],
    [raw`${CEF}a=x\ry b=x  c=1`, "a b"],
    [`${CEF}a=1 a=2`, "a"],
  ],
  klog: [["I0314 09:30:00.123456 1 a.go:1] b.go:2] x", "file line message"]],
  access: [
    [raw`${ACCESS} "GET / HTTP/1.1" 200 1 "r" "\x22a\x22"`, "agent"],
    [`${ACCESS} "GET / HTTP/1.1" 200 1 "-" "a"`, "referrer"],
    [`${ACCESS} "GET / HTTP/1.1" 200 1 1042`, "only loglathe"],
    [`${ACCESS} "GET /a b HTTP/1.1" 200 1`, "path protocol"],
    [`example.com:443 ${ACCESS} "GET / HTTP/1.1" 200 1`, "vhost port host identity user"],
    [`192.0.2.9, ${ACCESS} "GET / HTTP/1.1" 200 1`, "host identity user"],
  ],
  nginx_error: [
    [`${NGINX}, subrequest: "/s"`, "message client server subrequest"],
    [`${NGINX}, request: "GET /"a" HTTP/1.1"`, "message client server request"],
  ],
  apache_error: [
    [raw`${APACHE} [client ::1:80] a\tb`, "message"],
    [`${APACHE} AH00094: started`, "message message1 message2"],
    ["[Sat Mar 14 09:30:00 2026] [error] [client ::1] a", "only loglathe"],
  ],
  alb: [
    [alb("- - -", "-"), "request_url"],
    [alb("GET / HTTP/1.1", "192.0.2.1:1 192.0.2.2:1"), "only loglathe"],
    [alb("GET / HTTP/1.1", "-", ' TID_1 "-" "-" "-"'), "only loglathe"],
  ],
  vpc_flow: [["2 1 eni-1 - - - - - - - 10 20 - NODATA vpc-1", "only loglathe"]],
};

for (const [format, rows] of Object.entries(DIFFERENCES)) {
  await t.test(`${format}: the listed differences are real`, async (t) => {
    const lines = rows.map(([line]) => line);
    for (const [index, { line, ours, theirs }] of (await parseWithBoth(format, lines)).entries()) {
      const only = isEmpty(ours) === isEmpty(theirs) ? undefined : `only ${isEmpty(ours) ? "VRL" : "loglathe"}`;
      t.equal(only ?? differingNames(ours, theirs).join(" "), rows[index][1], line);
    }
  });
}
