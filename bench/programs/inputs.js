// The records of five programs that are unlike bench/workloads, so that tuning for those alone would show.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { seeded } from "../../test/support/random.js";
import { projectPath } from "../support/paths.js";

const LOGS = projectPath("../shared/logs");

const random = seeded(1);
const { below } = random;
const pick = (...choices) => random.pick(choices);
const digits = (length) => Array.from({ length }, () => below(10)).join("");
const clock = () => `2026-03-1${below(9)} 1${below(9)}:${10 + below(50)}:${10 + below(50)}`;
const numbered = (prefix, count, value) => Array.from({ length: count }, (_, index) => [prefix + index, value()]);

/** Loghub's samples (https://github.com/logpai/loghub), which are not part of this project. */
function realLines() {
  const files = readdirSync(LOGS).filter((name) => name.endsWith(".log"));
  const lines = files.flatMap((name) => readFileSync(join(LOGS, name), "utf8").split(/\r?\n/).filter(Boolean));
  return (index) => lines[(index * 7) % lines.length];
}

const chinese = () => ({
  line:
    `${clock()}|${pick("信息", "信息", "警告", "调试")}|${pick("订单服务", "支付网关", "库存中心")}|` +
    `用户=${pick("张三", "李四", "王小明")}${below(1000)}，手机=13${digits(9)}，金额=${below(900)}.${digits(2)}，` +
    `备注="${pick("杭州市", "北京市", "乌鲁木齐市")}${pick("西湖区文三路", "朝阳区建国路")}${below(500)}号，请放在门口"`,
  来源: `主机-${below(30)}`,
});

const wide = () =>
  Object.fromEntries([
    ...numbered("attr_", 100, () => `value-${digits(4)}`),
    ...numbered("debug_", 20, () => pick(true, false, null)),
    ...numbered("metric_", 30, () => below(100_000) / 100),
  ]);

const nested = () => ({
  http: {
    request: { method: pick("GET", "POST"), headers: { accept: "*/*", authorization: `Bearer ${digits(20)}` } },
    response: { status: pick(101, 200, 200, 200, 404, 500), bytes: below(90_000) },
  },
  user: { id: below(1e6), email: `u${digits(5)}@example.com` },
  order: { total: below(50_000) / 100, lines: [{ sku: digits(6), count: 1 + below(4) }], paid: below(2) === 0 },
  kubernetes: {
    namespace: pick("shop", "billing"),
    labels: { "app.kubernetes.io/name": pick("web", "api"), tier: "frontend" },
    annotations: { "checksum/config": digits(32) },
  },
});

const routes = () => ({
  row: [
    clock(),
    `${pick("edge", "origin")}-${below(40)}`,
    pick(200, 200, 200, 301, 403, 418, 500, 503),
    pick("DE", "FR", "US", "BR", "JP", "IN"),
    `"${pick("/api/items", "/admin/users", "/shop")}/${below(1e5)}?ids=${below(99)},${below(99)}"`,
    below(1000),
  ].join(","),
  source: "cdn",
});

const asJson = (record) => () => () => JSON.stringify(record());

/** `lines()` gives a function from an index to a line of input. */
export const PROGRAMS = {
  ...(existsSync(LOGS) && { loghub: { flags: ["--text"], lines: realLines } }),
  chinese: { flags: [], lines: asJson(chinese) },
  wide: { flags: [], lines: asJson(wide), share: 1 / 5 },
  nested: { flags: [], lines: asJson(nested) },
  routes: { flags: [], lines: asJson(routes) },
};
