import type { Argument, CheckedCall, Checker } from "../../language/checks/behaviour.js";
import { warnOfOr } from "../../language/checks/conditions.js";
import { joinedNamesIn, nameBehind, PATTERN_SYNTAX } from "../../language/checks/field-names.js";
import { checkBackslashes } from "../../language/checks/patterns.js";
import { addArgument, quoted } from "../../language/checks/quoting.js";
import { reads } from "../../language/checks/values.js";
import { OBSERVED_TIME, SINGLE_NAMES, TIME } from "../../record/protocol-names.js";
import { acceptedText } from "../../record/protocol-values.js";
import { messageOf } from "../../runtime/errors.js";
import { toText } from "../../values/text.js";

/** A star after anything but a dot or a group, as a shell would take it. */
const GLOB = /^(?:[\w:@-]|\.(?!\*))*\*[\w.:@*-]*$/;
const PLAIN_PATH = /^[\w:@/-]+(?:\.[\w:@/-]+)+$/;

/** For the names of `e_drop_fields` and its kin, which `regex` makes patterns too. */
export function checkSelection(
  names: readonly Argument[],
  regex: Argument<boolean>,
  checker: Checker,
  call: CheckedCall,
): void {
  const hasPattern = names.some(({ text, constant }) =>
    PATTERN_SYNTAX.test(text ?? (typeof constant === "string" ? constant : "")),
  );
  for (const name of names) {
    const { text = "" } = name;
    if (name.kind === "list" && !name.call) {
      const write = name.parts.map((part) => checker.source(part)).join(", ");
      checker.warn("joinedNames", name, "each name is an argument of its own", { write });
    } else if (regex.converted === false && /\*|\.\+|\w\|\w|\\[dw]/.test(text)) {
      const message = `${call.declaration.name} takes this for the name of one field, not for a pattern`;
      const hint =
        "regex" in call.declaration.params
          ? `write ${quoted(GLOB.test(text) ? patternOf(text) : text)} with regex=True`
          : "name each field";
      checker.warn("patternAsText", name, message, hint);
    } else if (regex.converted === true && GLOB.test(text)) {
      checkGlob(name, checker);
    } else if (regex.converted === true && !regex.isGiven && PLAIN_PATH.test(text) && !text.startsWith("__")) {
      const message = `the name is a regular expression too, whose dot is any character, so it also means ${text.replaceAll(".", "_")}`;
      if (hasPattern) checker.warn("nameAsPattern", name, message, "give it to a call of its own, with regex=False");
      else return checker.warn("nameAsPattern", name, message, addArgument("regex=False", call, checker));
    }
  }
}

/** For a pattern of names. */
export function checkGlob(pattern: Argument, checker: Checker): void {
  const { text = "" } = pattern;
  const joined = joinedNamesIn(text);
  if (joined)
    return checker.warn("joinedNames", pattern, "this is one pattern, with commas in it", {
      write: quoted(joined.join("|")),
    });
  if (!GLOB.test(text)) return;
  const before = text[text.indexOf("*") - 1];
  const effect = before
    ? `* repeats the ${before} before it, so it misses ${text.replaceAll("*", "key")}`
    : "* repeats what is before it";
  checker.warn("nameAsPattern", pattern, `this is a regular expression, in which ${effect}`, {
    write: quoted(patternOf(text)),
  });
}

function patternOf(glob: string): string {
  return glob.replace(/\.?\*/g, ".*");
}

export function checkRenames(
  renames: readonly (readonly [Argument, Argument])[],
  regex: Argument<boolean>,
  checker: Checker,
  call: CheckedCall,
): void {
  checkSelection(
    renames.map(([from]) => from),
    regex,
    checker,
    call,
  );
  for (const [{ text: from }, to] of renames) {
    if (from === undefined || to.text === undefined) continue;
    if (from === to.text)
      checker.warn("noEffect", to, "the field has this name already", "the old name comes first, then the new");
    if (
      from !== to.text &&
      renames.some(([old, back]) => old.text === to.text && back.text === from && old.span.start > to.span.start)
    )
      checker.warn(
        "noEffect",
        to,
        "the pairs run in turn, so this replaces the field that a later pair renames",
        "swap through a third name",
      );
    if (from.includes("(")) checkBackslashes(to, true, checker);
    if (from.includes("(") && /\$\{?\d/.test(to.text)) {
      const write = quoted(to.text.replace(/\$\{?(\d)\}?/g, "\\$1"));
      checker.warn("foreignPattern", to, "$ is a plain character of the new name", { write });
    }
  }
}

const LIKE_A_VALUE = /^(?:[\d.]*|-|unknown|none|null|n\/a|default|anonymous|guest|info|true|false)$/i;

/** In `v("a", "b")` the second is another field, and not the default that it is in Python's `get`. */
export function checkFallback(keys: readonly Argument[], fallback: Argument, checker: Checker): void {
  const last = keys.at(-1)!;
  if (keys.length < 2 || fallback.isGiven || !(last.kind === "number" || LIKE_A_VALUE.test(last.text ?? "?"))) return;
  const message = "this is the name of another field to try, not a value for when the field is missing";
  checker.warn("valueForName", last, message, { write: `default=${checker.source(last)}` });
}

const COUNT = /(?:^|[_.])(?:count|retries|attempts|errors|failures|restarts)$|(?:^|\.)(?:num|n)_/;

/** For the read of a field as a whole condition. */
export function checkReadAsCondition(condition: Argument, checker: Checker): void {
  if (!COUNT.test(condition.field ?? "") || !checker.context.dialect.isTrue("0")) return;
  const write = `ct_int(v(${quoted(condition.field!)}, default=0)) != 0`;
  checker.warn("mixedKinds", condition, 'a field is read as text, and the text "0" is true', { write });
}

const PLACEHOLDER = /(?:%\{|\{\{ *\.?|(?<![\w${])\{)([a-z_][\w.]*)(?:\}| *\}\})/;

export function checkWrites(
  writes: readonly (readonly [Argument, Argument])[],
  checker: Checker,
  call: CheckedCall,
): void {
  for (const [position, [key, value]] of writes.entries()) {
    const name = key.text;
    checkTemplate(value, checker);
    const joinsTexts =
      value.operator === "or" && value.parts.every(({ kind, constant }) => kind === "text" && constant === undefined);
    if (joinsTexts) warnOfOr(value, checker);
    if (name === undefined) continue;
    if (value.constant === null && !value.call) {
      const write = `e_drop_fields(${quoted(name)})`;
      const advice = writes.length === 1 ? { write, over: call } : `to remove the field, write ${write}`;
      checker.warn("noEffect", value, "writing None does nothing: the field keeps its value", advice);
    }
    if (value.call?.behaviour.name === "op_nullif" && value.parts[0]?.field === name) {
      const write = `e_if(${value.parts.map((part) => checker.source(part)).join(" == ")}, e_drop_fields(${quoted(name)}))`;
      checker.warn(
        "noEffect",
        value,
        "writing None does nothing: the field keeps its value",
        `to remove the field, write ${write}`,
      );
    }
    if (name === "ms" || MILLISECONDS.test(name)) checkNotSeconds(name, value, checker);
    if (name === TIME || name === OBSERVED_TIME) checkEventTime(name, value, checker);
    else if (SINGLE_NAMES.has(name)) checkProtocolValue(name, value, checker);
    // `e_set("a", v("b"), "b", v("a"))` is a swap, and `e_set("a", f(v("a")), "old", v("a"))` keeps the original.
    const later = writes
      .slice(position + 1, position + 20)
      .find(([other, next]) => reads(next, name) && !reads(value, other.text ?? ""));
    if (later && !reads(value, name)) {
      const message = `all values are computed before any is written, so this does not see the new ${name}`;
      checker.warn("goneField", later[1], message, "write it in a second e_set");
    }
  }
}

/** Text in which another language would put a field's value. */
export function checkTemplate(value: Argument, checker: Checker): void {
  const { text = "" } = value;
  const whole = /^\.[a-z]{1,4}$/.test(text) ? undefined : nameBehind(text.startsWith("[") ? "" : text);
  const name = whole ?? PLACEHOLDER.exec(text)?.[1];
  if (name === undefined || (!whole && text.startsWith("/"))) return;
  const message = "this is written as it stands: text has no placeholders for fields";
  if (whole && text.startsWith("$") && checker.context.params.has(whole)) {
    return checker.warn("nameForValue", value, "this is written as it stands: a parameter has braces", {
      write: `"\${${whole}}"`,
    });
  }
  const pieces = whole ? ["", whole] : text.split(PLACEHOLDER);
  // `str_join` fails on a field that is missing. Only some dialects give `v` a default.
  const hasDefault = ["sls", "lts"].includes(checker.context.dialect.name);
  const fallback = hasDefault && pieces.filter(Boolean).length > 1 ? ', default=""' : "";
  const values = pieces.flatMap((piece, index) =>
    index % 2 === 1 ? `v("${piece}"${fallback})` : piece ? quoted(piece) : [],
  );
  checker.warn("nameForValue", value, message, {
    write: values.length === 1 ? values[0] : `str_join("", ${values.join(", ")})`,
  });
}

function checkProtocolValue(name: string, value: Argument, checker: Checker): void {
  if (value.constant === undefined || value.constant === null) return;
  try {
    acceptedText(name, toText(value.constant));
  } catch (error) {
    checker.warn(
      "alwaysFails",
      value,
      `this fails every record whose protocol has it: ${messageOf(error)}`,
      "write a value of that form, or use a name of your own",
    );
  }
}

function checkEventTime(name: string, value: Argument, checker: Checker): void {
  const takes = `${name} takes Unix seconds`;
  if (
    value.kind === "time" ||
    (value.call?.given.some(({ parameter }) => parameter.type === "time") && value.kind === "text")
  ) {
    checker.warn("timeUnit", value, `${takes}, and this is a date and a time`, {
      write: `dt_parsetimestamp(${checker.source(value)})`,
    });
  } else if (isInMilliseconds(value)) {
    checker.warn("timeUnit", value, `${takes}, and this seems to be in milliseconds`, {
      write: `op_div_floor(${checker.source(value)}, 1000)`,
    });
  }
}

const MILLISECONDS = /(?:[_.](?:ms|msec|millis)|Ms|Millis|^millis)$/;

function checkNotSeconds(name: string, value: Argument, checker: Checker): void {
  const { call } = value;
  const message = `this gives whole seconds, but ${name} is named for milliseconds`;
  if (call?.declaration.name === "dt_diff" && call.given.length === 2)
    checker.warn("timeUnit", value, message, addArgument('unit="millisecond"', call, checker));
  else if (/^dt_(?:parse|to)timestamp$/.test(call?.declaration.name ?? ""))
    checker.warn("timeUnit", value, message, 'dt_diff(time, 0, "millisecond") gives a Unix time in milliseconds');
}

/** By the name of the field, or by the function that gives it. */
export function isInMilliseconds({ field, call, parts }: Argument): boolean {
  if (field !== undefined) return MILLISECONDS.test(field);
  if (call?.behaviour.name === "ct_int" || call?.behaviour.name === "ct_float") return isInMilliseconds(parts[0]!);
  return call?.behaviour.name === "dt_to_timestamp" || call?.behaviour.name === "dt_parsetimestamp_milli";
}
