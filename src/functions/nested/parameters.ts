import type { Argument, Checker } from "../../language/checks/behaviour.js";
import { bracedNamesIn, checkFieldName, joinedNamesIn } from "../../language/checks/field-names.js";
import { quoted } from "../../language/checks/quoting.js";
import type { Parameter } from "../../language/parameter.js";
import { checked, fieldName, text } from "../../language/types.js";
import { type Key, keyFromData, keyOf } from "../../record/key.js";
import { Path } from "../../record/path-places.js";
import { literalPath, parsePathPattern } from "../../record/path-syntax.js";
import { cached } from "../../runtime/cache.js";
import { RuleError } from "../../runtime/errors.js";

export interface PathPattern {
  readonly source: string;
  /** The one name that it spells, where it has no wildcard. */
  readonly key: Key | undefined;
}

export const pathPattern: Parameter<PathPattern> = {
  ...checked("path pattern", (value, context) => {
    const source = text.convert(value, context);
    parsePathPattern(source);
    const name = literalPath(source);
    const key = name === undefined ? undefined : keyOf(name);
    return { source, key: key && context.isComputed ? keyFromData(key) : key };
  }),
  check: checkPathPattern,
};

const pathNamed = cached((name) => new Path(keyOf(name)));

/** Dotted text, or a list of keys. */
export const path: Parameter<Path> = {
  ...checked("path", (value, context) => {
    const keys = Array.isArray(value) ? value.map((key) => fieldName.convert(key, context).name) : undefined;
    if (keys?.length === 0) throw new RuleError("a path needs one key at least");
    const key = fieldName.convert(keys ? keys.join(".") : value, context);
    return keys || key.isFromData ? new Path(key, keys) : pathNamed(key.name);
  }),
  check(argument, checker) {
    if (!/(?:^|\.)\*+(?:\.|$)/.test(argument.text ?? "")) return checkPath(argument, checker);
    const hint = "name one value; e_drop_paths, e_keep_paths and e_redact take patterns";
    checker.warn("patternAsText", argument, "this is one path, not a pattern: * is the name of a key here", hint);
  },
};

/** The field that the checker may take a path for. None where it has an index, since items move up when one goes. */
export function fieldOf(argument: Argument<{ readonly key: Key | undefined }>): Argument<Key> {
  return argument.map(({ key }) => (key && !/\.\d+(?:\.|$)/.test(key.name) ? key : undefined));
}

const BRACKETS = /\[(\d*|\*)\]/g;
const REGEX_SYNTAX = /\.\+|\\[.dws]|^\^|\w\|\w|\(\?i\)/;

function checkPathPattern(argument: Argument, checker: Checker): void {
  const { text: source = "" } = argument;
  const joined = joinedNamesIn(source) ?? bracedNamesIn(source);
  if (joined || (argument.kind === "list" && !argument.call)) {
    const write = (joined?.map((name) => quoted(name)) ?? argument.parts.map((part) => checker.source(part))).join(
      ", ",
    );
    const braces = source.includes("{") ? "braces list no alternatives here, as they do in a shell: " : "";
    checker.warn("joinedNames", argument, `${braces}each pattern is an argument of its own`, { write });
  } else if (REGEX_SYNTAX.test(source)) {
    const hint = "* is any run of characters within a key, ** is any number of levels, and all else is itself";
    checker.warn("foreignPattern", argument, "this is a path pattern, not a regular expression", hint);
  } else {
    checkPath(argument, checker);
  }
}

/** For a path or a pattern, which unlike a field's name can lead into a list. */
function checkPath(argument: Argument, checker: Checker): void {
  const { text: source = "" } = argument;
  const dotted = source.replace(BRACKETS, (_, index: string) => `.${index || "*"}`);
  if (dotted === source) return checkFieldName(argument, checker);
  const write = quoted(dotted.replace(/^\$?\./, ""));
  checker.warn("foreignName", argument, "brackets are part of a key here: an item's index follows a dot", { write });
}
