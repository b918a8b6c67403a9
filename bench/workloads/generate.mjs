#!/usr/bin/env node
// generate.mjs WORKLOAD COUNT [SEED]: prints records as a Kubernetes log shipper would hand them over.
import { once } from "node:events";

const [workload, count, seed = "1"] = process.argv.slice(2);
let state = Number(seed);
const below = (bound) => Math.floor(((state = (state * 48271) % 2147483647) / 2147483647) * bound);
const pick = (...choices) => choices[below(choices.length)];
const digits = (length) => Array.from({ length }, () => below(10)).join("");
const two = (bound) => String(below(bound)).padStart(2, "0");
const ip = () => `198.51.100.${below(255)}`;
const path = () => `/${pick("api/items", "checkout", "static/app", "search", "login")}/${below(1e6)}`;
const status = () => pick(200, 200, 200, 200, 200, 200, 304, 404, 500);
const phrase = () => (below(20) ? pick("request served", "cache miss, asking upstream", "retrying") : "订单已创建 ✓");
const agent = () =>
  pick("curl/8.5.0", `Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 Chrome/${100 + below(40)}.0`);

const payloads = {
  access: () => ({
    message:
      `${ip()} - ${pick("-", `u${below(1e4)}`)} [1${below(9)}/${pick("Mar", "Oct")}/2026:${two(24)}:${two(60)}:${two(60)} ` +
      `${pick("+0000", "+0800", "-0500")}] "${pick("GET", "GET", "POST")} ${path()} HTTP/1.1" ${status()} ${below(9e4)} ` +
      `"https://example.com${path()}" "${agent()}"`,
  }),
  logfmt: () => ({
    message:
      `ts=2026-03-14T${two(24)}:${two(60)}:${two(60)}.${digits(3)}Z level=${pick("info", "info", "warn")} ` +
      `caller=server.go:${below(900)} method=${pick("GET", "POST")} path=${path()} status=${status()} ` +
      `took=${below(1000)}ms client=${ip()} msg="${phrase()}${below(10) ? "" : ' for \\"guest\\"'}"`,
  }),
  syslog: () => {
    const [priority, clock] = [below(192), `${two(24)}:${two(60)}:${two(60)}`];
    const [host, program, text] = [`web${below(30)}`, pick("shop", "sshd", "cron"), `${phrase()} ${path()}`];
    const data = pick("-", `[origin ip="${ip()}" software="shop"]`);
    return {
      message: pick(
        `<${priority}>1 2026-03-14T${clock}.${digits(3)}Z ${host} ${program} ${1 + below(3e4)} ID47 ${data} ${text}`,
        `<${priority}>Mar 14 ${clock} ${host} ${program}[${1 + below(3e4)}]: ${text}`,
      ),
    };
  },
  json: () => ({
    message: JSON.stringify({
      level: pick("INFO", "INFO", "WARN", "ERROR"),
      msg: phrase(),
      trace: digits(24),
      took_ms: below(1000),
      cached: below(2) === 0,
      request: { method: pick("GET", "POST"), path: path(), client: { ip: ip(), agent: agent() } },
    }),
  }),
  filter: () => ({ level: pick("debug", "info", "info", "warn"), status: status(), message: `${phrase()} ${path()}` }),
  mask: () => ({
    message: `action=pay user=u${below(1e6)} card="${digits(16)}" amount=${below(500)}.${two(100)} note="${phrase()}" from=${ip()}`,
  }),
  split: () => ({
    message: JSON.stringify({
      items: Array.from({ length: 1 + below(5) }, () => ({ sku: `s${digits(6)}`, qty: 1 + below(9) })),
    }),
  }),
};

const envelope = (offset) => ({
  host: `node-${below(30)}`,
  stream: "stdout",
  offset,
  kubernetes: {
    namespace: pick("shop", "search", "billing"),
    pod: `web-${digits(9)}`,
    container: "web",
    image: "example.com/shop/web:4.2.1",
    labels: { app: "web", tier: "frontend", release: pick("stable", "canary") },
  },
});

for (let offset = 0; offset < Number(count); offset++) {
  const line = JSON.stringify({ ...payloads[workload](), ...envelope(offset) });
  if (!process.stdout.write(`${line}\n`)) await once(process.stdout, "drain");
}
