import { Double, entriesOf, kindOf, toBytes, toText } from "./values.js";

export function buildRequest(records) {
  return toBytes(records.map((record) => `${formatJson(record)}\n`).join(""));
}

/** Through `JSON.parse`, which rounds large integers and takes 1.0 for 1. */
export function readRequest(bytes) {
  const lines = toText(bytes).split("\n").slice(0, -1);
  return lines.map((line) => JSON.parse(line));
}

/** `JSON.stringify`, but with bigints, `Double` and bytes that are not UTF-8. */
export function formatJson(value) {
  const kind = kindOf(value);
  if (kind === "list") return `[${value.map(formatJson).join(",")}]`;
  if (kind === "map") {
    const members = entriesOf(value).map(([name, member]) => `${formatJson(name)}:${formatJson(member)}`);
    return `{${members.join(",")}}`;
  }
  if (value instanceof Double) return value.value.toFixed(1);
  if (kind !== "text") return String(value);
  // eslint-disable-next-line no-control-regex
  return `"${value.replace(/["\\\0-\x1f]/g, (character) => JSON.stringify(character).slice(1, -1))}"`;
}
