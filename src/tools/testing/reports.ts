import type { TestResult } from "./run.js";

/** The lines of a report. `coverage` is what `Coverage.describe` gave. */
type Report = (results: readonly TestResult[], coverage: readonly string[]) => string[];

export const REPORTS = { text, tap, junit } satisfies Record<string, Report>;

export function isFailure({ status }: TestResult): boolean {
  return status === "failed" || status === "broken";
}

function text(results: readonly TestResult[], coverage: readonly string[]): string[] {
  const lines = results.flatMap((result) => [
    `${(isFailure(result) ? result.status.toUpperCase() : result.status).padEnd(8)}${placeOf(result)}  ${result.name}`,
    ...indented(8, result.details),
  ]);
  const counts = (["passed", "failed", "broken", "updated"] as const)
    .map((status) => [countOf(results, status), status] as const)
    .filter(([count], index) => count > 0 || index < 2);
  const legend = results.some(({ status }) => status === "failed") ? " (- is expected, + is what the rules gave)" : "";
  return [...lines, "", ...coverage, counts.map((count) => count.join(" ")).join(", ") + legend];
}

function tap(results: readonly TestResult[], coverage: readonly string[]): string[] {
  const points = results.flatMap((result, index) => {
    const title = `${index + 1} - ${`${result.file}: ${result.name}`.replace(/[\\#]/g, "\\$&")}`;
    if (!isFailure(result)) return [`ok ${title}`];
    const facts = [`at: ${JSON.stringify(placeOf(result))}`, "message: |-", ...indented(2, result.details)];
    return [`not ok ${title}`, ...indented(2, ["---", ...facts, "..."])];
  });
  return ["TAP version 14", `1..${results.length}`, ...points, ...coverage.map((line) => `# ${line}`)];
}

function junit(results: readonly TestResult[], coverage: readonly string[]): string[] {
  const totals = (some: readonly TestResult[]) => ({
    tests: some.length,
    failures: countOf(some, "failed"),
    errors: countOf(some, "broken"),
    time: some.reduce((sum, { seconds }) => sum + seconds, 0).toFixed(3),
  });
  const suites = [...new Set(results.map(({ file }) => file))].flatMap((name, index, all) => {
    const own = results.filter(({ file }) => file === name);
    // The format has room for free text only inside a suite.
    const output = index === all.length - 1 ? [textElement("system-out", {}, coverage)] : [];
    return element("testsuite", { name, ...totals(own) }, [...own.flatMap(testCase), ...output]);
  });
  return ['<?xml version="1.0" encoding="UTF-8"?>', ...element("testsuites", totals(results), suites)];
}

function testCase(result: TestResult): string[] {
  const { name, file, line, status, details, seconds } = result;
  const fault = textElement(status === "failed" ? "failure" : "error", { message: details[0] }, details);
  const attributes = { name, classname: file, file, line, time: seconds.toFixed(3) };
  return element("testcase", attributes, isFailure(result) ? [fault] : []);
}

type Attributes = Record<string, string | number | undefined>;

function element(name: string, attributes: Attributes, children: readonly string[]): string[] {
  const start = startTag(name, attributes);
  return children.length === 0 ? [`${start}/>`] : [`${start}>`, ...indented(2, children), `</${name}>`];
}

function textElement(name: string, attributes: Attributes, lines: readonly string[]): string {
  return `${startTag(name, attributes)}>${lines.map(escapeXml).join("\n")}</${name}>`;
}

function startTag(name: string, attributes: Attributes): string {
  const given = Object.entries(attributes).filter(([, value]) => value !== undefined);
  return `<${name}${given.map(([key, value]) => ` ${key}="${escapeXml(String(value))}"`).join("")}`;
}

/** XML has no way to write most control characters, not even as references. */
function escapeXml(text: string): string {
  const entities: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "\t": "&#9;" };
  return text.replace(/[&<>"\p{Cc}\p{Cs}\ufffe\uffff]/gu, (character) => entities[character] ?? "\ufffd");
}

function placeOf({ file, line }: TestResult): string {
  return line === undefined ? file : `${file}:${line}`;
}

function countOf(results: readonly TestResult[], wanted: TestResult["status"]): number {
  return results.filter(({ status }) => status === wanted).length;
}

function indented(width: number, lines: readonly string[]): string[] {
  return lines.map((line) => " ".repeat(width) + line);
}
