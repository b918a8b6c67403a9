// Reading and rewriting what tests expect.
import { readFileSync, writeFileSync } from "node:fs";
import {
  type Document,
  isMap,
  isNode,
  isScalar,
  isSeq,
  type Node,
  Pair,
  parseDocument,
  type YAMLMap,
  YAMLSeq,
} from "yaml";
import { diffRecords, isSame, withoutErrorPosition } from "../../recordings/diff.js";
import { COMPACT, formatJson } from "../../values/json/format.js";
import { tryParseJson } from "../../values/json/parse.js";
import { detectEncoding, readTextFile } from "../../values/text-file.js";
import { type Dict, isDict, type Value } from "../../values/value.js";
import { parseSuite } from "./suite.js";
import { toYaml } from "./yaml-values.js";
import { LoglatheError } from "../../runtime/errors.js";

const EXPECT = "expect";
const LONE_SURROGATE = /\p{Cs}/gu;

/** The records of an NDJSON file. */
export function readExpected(path: string): Dict[] {
  return readTextFile(path)
    .split("\n")
    .flatMap((line, index) => {
      if (line.trim() === "") return [];
      const record = tryParseJson(line);
      if (isDict(record)) return [withoutErrorPosition(record)];
      throw new LoglatheError("file", `${path}:${index + 1}: this line is not a JSON object`);
    });
}

/** A byte that is not UTF-8 is written as the escape of its surrogate, so that the file stays text. */
export function writeExpected(path: string, records: readonly Dict[]): void {
  const ndjson = records.map((record) => `${formatJson(record, COMPACT)}\n`).join("");
  writeFileSync(
    path,
    ndjson.replace(LONE_SURROGATE, (unit) => JSON.stringify(unit).slice(1, -1)),
  );
}

/** Rewrites the `expect` of some tests, by their index. The rest of the file stays as it is, to the byte. */
export function updateExpected(file: string, text: string, updates: ReadonlyMap<number, readonly Dict[]>): void {
  const expectations = (text: string) =>
    parseSuite(text, file).map(({ expected }) => (typeof expected === "object" ? [...expected] : []));
  const before = expectations(text);
  const wanted = before.map((records, index) => [...(updates.get(index) ?? records)]);
  try {
    const updated = rewrite(text, before, updates);
    if (!isSame(expectations(updated), wanted)) throw new RangeError("another test has changed too");
    text = updated;
  } catch (cause) {
    const cure = "write out the records that tests share through an anchor";
    throw new LoglatheError("file", `${file} cannot be updated, and is unchanged; ${cure}`, { cause });
  }
  writeFileSync(file, savedLike(readFileSync(file), text));
}

/** The text with the encoding, the byte-order mark and the line ends of `model`. */
function savedLike(model: Buffer, text: string): Buffer {
  const encoding = detectEncoding(model);
  const old = new TextDecoder(encoding, { ignoreBOM: true }).decode(model);
  const mark = old.startsWith("\ufeff") ? "\ufeff" : "";
  const lineEnd = /\r\n?|\n/.exec(old)?.[0] ?? "\n";
  const bytes = Buffer.from(mark + text.replaceAll("\n", lineEnd), encoding === "utf-8" ? "utf8" : "utf16le");
  return encoding === "utf-16be" ? bytes.swap16() : bytes;
}

/** The library keeps comments but not layout, so only the changed parts of what it prints are taken over. */
function rewrite(text: string, before: readonly Dict[][], updates: ReadonlyMap<number, readonly Dict[]>): string {
  const [original, edited] = [parse(text), parse(text)];
  for (const [index, records] of updates) setExpected(testOf(edited, index), before[index]!, records);
  const printed = edited.toString({ lineWidth: 0, doubleQuotedAsJSON: true });
  const reread = parse(printed);
  for (const index of [...updates.keys()].sort((one, other) => other - one)) {
    const test = testOf(original, index);
    const [old, fresh] = [spanOfExpected(text, test), spanOfExpected(printed, testOf(reread, index))];
    const indent = " ".repeat(old.column);
    const replacement = printed
      .slice(fresh.start, fresh.end)
      .replaceAll(`\n${" ".repeat(fresh.column)}`, `\n${indent}`);
    const separator = old.start < old.end ? "" : test.flow ? ", " : `\n${indent}`;
    text = text.slice(0, old.start) + separator + replacement + text.slice(old.end);
  }
  return text;
}

/** With this schema a scalar is its text, so `007` and `1.0` are printed as they were written. */
function parse(text: string): Document {
  return parseDocument(text, { schema: "failsafe" });
}

function testOf(document: Document, index: number): YAMLMap<Node, Node> {
  const test = document.getIn(["tests", index]);
  if (!isMap<Node, Node>(test)) throw new RangeError("the test is an alias");
  return test;
}

/** From the key to the end of its value; for a test without the key, the empty span after its last value. */
function spanOfExpected(text: string, { items }: YAMLMap<Node, Node>): { start: number; end: number; column: number } {
  const pair = items.find(({ key }) => nameOf(key) === EXPECT);
  const { key, value } = pair ?? items.at(-1)!;
  const [start] = key.range!;
  const end = start + text.slice(start, (value ?? key).range![2]).trimEnd().length;
  return { start: pair ? start : end, end, column: start - text.lastIndexOf("\n", start) - 1 };
}

function setExpected(test: YAMLMap, before: readonly Dict[], after: readonly Dict[]): void {
  const old: unknown = test.get(EXPECT, true);
  const list = isSeq(old) && old.items.length > 0 ? old : withCommentsOf(old, new YAMLSeq());
  const kept = new Map<number, unknown>(list.items.entries());
  const added = new Map<number, Node>();
  const changes = list === old ? diffRecords(before, after) : diffRecords([], after);
  for (const { kind, index } of changes) {
    if (kind === "removed") kept.delete(index);
    if (kind === "added") added.set(index, toYaml(after[index]!));
  }
  const survivors = [...kept].reverse();
  list.items = after.map((record, index) => {
    if (added.has(index)) return added.get(index);
    const [position, node] = survivors.pop()!;
    return edit(node, before[position], record);
  });
  if (after.length === 0) list.flow = true;
  test.set(toYaml(EXPECT), list);
}

/** The node with the value `after`, in which all that has not changed keeps its spelling and its comments. */
function edit(node: unknown, before: Value | undefined, after: Value): unknown {
  if (isSame(before, after)) return node;
  const isEditable = isMap(node) && !node.has("<<") && isDict(before) && isDict(after);
  if (!isEditable) return withCommentsOf(node, toYaml(after));
  node.items = node.items.filter(({ key }) => after.has(nameOf(key)));
  for (const pair of node.items)
    pair.value = edit(pair.value, before.get(nameOf(pair.key)), after.get(nameOf(pair.key))!);
  for (const [name, value] of after) if (!before.has(name)) node.items.push(new Pair(toYaml(name), toYaml(value)));
  return node;
}

function withCommentsOf<Fresh extends Node>(old: unknown, fresh: Fresh): Fresh {
  if (!isNode(old)) return fresh;
  return Object.assign(fresh, { comment: old.comment, commentBefore: old.commentBefore, spaceBefore: old.spaceBefore });
}

function nameOf(key: unknown): string {
  return String(isScalar(key) ? key.value : key);
}
