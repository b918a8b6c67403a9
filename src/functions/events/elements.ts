// What a record is split by: the items of a JSON list, or the cells of a row.
import { keepTape, nextSibling, tapeStart } from "../../kernel/arena.js";
import { Ascii } from "../../kernel/ascii.js";
import { kernel } from "../../kernel/kernel.js";
import { Kind, Row } from "../../kernel/layout.js";
import { tokenValue } from "../../record/json-tokens.js";
import type { Key } from "../../record/key.js";
import type { LogRecord } from "../../record/record.js";
import type { Query } from "../../values/jmespath/index.js";
import { tryParseJson } from "../../values/json/parse.js";
import { scanDocument } from "../../values/json/scan.js";
import { Span } from "../../values/span.js";
import type { Value } from "../../values/value.js";
import { pathFinder, tryQuery } from "../structured/jmespath.js";

/** An array is one. The others make an element only when its part's turn has come. */
export interface Elements {
  readonly length: number;
  at(index: number): Value | undefined;
}

export type Cut = (text: Span) => Elements;

const NONE: Elements = [];

/** Finds the elements of a field, or of what a query picks out of its JSON. */
export function elementFinder(key: Key, query: Query | null, cut: Cut): (record: LogRecord) => Elements {
  const ofText = (record: LogRecord, text: Span) => itemsIn(record, text) ?? cut(text);
  if (!query) {
    return (record) => {
      const json = record.json(key);
      return json ? (itemsIn(record, json) ?? cut(record.span(key)!)) : NONE;
    };
  }
  const find = pathFinder(query, 1);
  return (record) => {
    const json = record.json(key);
    const row = json && find?.(json);
    if (row === null) return NONE;
    if (row !== undefined && isList(row)) return itemsOf(record, row);
    const picked = row === undefined ? tryQuery(query, json) : stringAt(record, row);
    if (typeof picked === "string" || picked instanceof Span) return ofText(record, Span.of(picked));
    return Array.isArray(picked) ? picked : NONE;
  };
}

/** Undefined where the text is no JSON list. */
function itemsIn(record: LogRecord, text: Span): Elements | undefined {
  const { start, end, kind } = text;
  const first = kernel.call.skipSpace(start, end);
  if (first === end || kernel.bytes[first] !== Ascii.OpenBracket) return undefined;
  if (kind & Kind.Surrogates) return tryParseJson(text.text()) as Value[] | undefined;
  return scanDocument(start, end, 1, 0) ? itemsOf(record, tapeStart()) : undefined;
}

function isList(row: number): boolean {
  const { words, bytes } = kernel;
  return (words[row + Row.Kind]! & Kind.Form) === Kind.Json && bytes[words[row + Row.Start]!] === Ascii.OpenBracket;
}

/** `list` is on the tape, with its items and nothing inside those. */
function itemsOf(record: LogRecord, list: number): Elements {
  const length = (nextSibling(list) - list) / Row.Size - 1;
  const first = list + Row.Size - tapeStart() + keepTape();
  return { length, at: (index) => valueAt(record, first + index * Row.Size) };
}

function stringAt(record: LogRecord, row: number): Value {
  return (kernel.words[row + Row.Kind]! & Kind.Form) === Kind.Json ? null : valueAt(record, row);
}

function valueAt(record: LogRecord, row: number): Value {
  const { words } = kernel;
  return tokenValue(record, words[row + Row.Kind]!, words[row + Row.Start]!, words[row + Row.End]!);
}
