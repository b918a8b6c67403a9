import type { Argument, Checker } from "../../language/checks/behaviour.js";
import { quoted } from "../../language/checks/quoting.js";
import { nextSibling, tapeStart } from "../../kernel/arena.js";
import { kernel } from "../../kernel/kernel.js";
import { Kind, Row } from "../../kernel/layout.js";
import type { Parameter } from "../../language/parameter.js";
import { fromText } from "../../language/types.js";
import { keyOf } from "../../record/key.js";
import { hasCode } from "../../runtime/errors.js";
import { compileJmespath, type Query } from "../../values/jmespath/index.js";
import { pathOf } from "../../values/jmespath/steps.js";
import { tryParseJson } from "../../values/json/parse.js";
import { scanDocument } from "../../values/json/scan.js";
import type { Span } from "../../values/span.js";
import type { Value } from "../../values/value.js";

export const jmespath: Parameter<Query> = {
  ...fromText("JMESPath", compileJmespath),
  needsTimeLimit: true,
  check: checkPath,
};

/**
 * Undefined where the text is not JSON, or not of the shape that the query's functions need. As at the vendors, an
 * extraction then leaves the record alone.
 */
export function tryQuery(query: Query, json: Span | null): Value | undefined {
  const document = json ? tryParseJson(json.text()) : undefined;
  try {
    return document === undefined ? undefined : query(document);
  } catch (error) {
    if (hasCode(error, "value")) return undefined;
    throw error;
  }
}

/** JSONPath and jq start a path with `$.` or `.`, and a JSON pointer has slashes. */
function checkPath(path: Argument, checker: Checker): void {
  const { text = "" } = path;
  const meant = /^(?:\/\w+)+$/.test(text)
    ? text.slice(1).replaceAll("/", ".")
    : text.replace(/^\$?\.(?=\w)|^\$(?=\[)/, "");
  if (meant !== text)
    checker.warn("foreignPattern", path, "a JMESPath query starts with the first key", { write: quoted(meant) });
  const literal = text.replace(/([=!]= *)"([\w -]+)"(?![.[])/g, "$1'$2'");
  if (meant === text && literal !== text)
    checker.warn("foreignPattern", path, "in JMESPath double quotes make a key's name, and single ones make text", {
      write: quoted(literal),
    });
}

/**
 * A query that is only a path of names needs no values built. This gives the row on the tape that it picks, with
 * `levels` inside that; null where there is none, and undefined for text that only `tryQuery` can read.
 */
export function pathFinder(query: Query, levels: number): ((json: Span) => number | null | undefined) | undefined {
  const names = pathOf(query);
  if (!names?.every((name) => name.isWellFormed())) return undefined;
  const keys = names.map(keyOf);
  return ({ start, end, kind }) => {
    if (kind & Kind.Surrogates) return undefined;
    if (!scanDocument(start, end, keys.length + levels, 1)) return null;
    let found: number | null = tapeStart();
    for (let level = 0; level < keys.length && found !== null; level++) found = memberOf(found, keys[level]!.id);
    return found;
  };
}

function memberOf(parent: number, id: number): number | null {
  const after = nextSibling(parent);
  let found = null;
  for (let row = parent + Row.Size; row < after; row = nextSibling(row)) {
    if (kernel.words[row + Row.Name] === id) found = row;
  }
  return found;
}
