import { Float, type Value } from "../../values/value.js";
import type { Argument, CheckedCall, CheckedParameter, Checker, Kind } from "./behaviour.js";
import { joinedNamesIn } from "./field-names.js";
import { quoted } from "./quoting.js";
import type { Vocabulary } from "./vocabulary.js";

/** Mistakes that the arguments of any function can have. */

export const KIND_NAMES: Readonly<Record<Kind, string>> = {
  text: "text",
  number: "a number",
  bool: "True or False",
  list: "a list",
  dict: "a dict",
  bytes: "bytes",
  time: "a time",
};

/** Text is left out, since it may hold a number or JSON. */
const SAMPLES: Partial<Record<Kind, Value[]>> = {
  number: [1, new Float(1)],
  bool: [true],
  list: [[], [1]],
  dict: [new Map()],
};
const PATTERN_OR_FORMAT = /\\[dwsDWS]|\(\?|\.[*+]|%[A-Za-z]|\[\^?\w-\w|^\^/;

/** In the place of a target: the value decides what runs. */
export const CONDITION = "a condition";

/** `target` is the field that gets the result. */
export function checkValues(
  value: Argument,
  target: string | undefined,
  vocabulary: Vocabulary,
  checker: Checker,
): void {
  const call = value.call!;
  for (const { parameter, argument } of call.given) checkKind(argument, parameter, call, checker);
  checkNames(call, checker);
  for (const [name, written] of call.effects?.sets ?? []) {
    const { text } = written;
    const isCopy =
      text &&
      name.text !== text &&
      /^(?:message|content|__\w+__)$/.test(text) &&
      name.text?.includes(text.replaceAll("_", ""));
    if (isCopy) vocabulary.suspectName(written, `every record gets the word ${text}`, true);
  }
  if (
    call.declaration.kind === "expression" &&
    !call.effects &&
    !call.behaviour.readsParams &&
    !call.behaviour.isResource
  ) {
    findNameForValue(call, target, vocabulary);
  }
}

/** A call of literals alone gives the same for every record, which is seldom meant where one is named like a field. */
function findNameForValue({ given, behaviour }: CheckedCall, target: string | undefined, vocabulary: Vocabulary): void {
  if (!given.every(({ argument }) => argument.constant !== undefined)) return;
  const isBuilder = given[0]?.isRepeated && (behaviour.returns === "list" || behaviour.returns === "dict");
  const subjects = given.filter(
    ({ parameter, isRepeated }, position) => !parameter.isChecked && (position === 0 || isRepeated),
  );
  for (const { argument } of isBuilder ? [] : subjects) {
    const { text = "" } = argument;
    const isTarget =
      text.length > 1 &&
      (`_${target}_`.includes(`_${text}_`) || (target === CONDITION && argument === given[0]!.argument));
    vocabulary.suspectName(argument, "the result is the same for every record", isTarget);
  }
}

/** Python's `re` and `strftime` take the pattern first. */
export function checkOrder({ given, declaration, behaviour }: CheckedCall, checker: Checker): boolean {
  const [first, second, third] = given;
  const text = first?.argument.text;
  if (text === undefined || !second || first!.isRepeated) return false;
  const isName = first!.parameter.type.startsWith("field name");
  const isPattern = PATTERN_OR_FORMAT.test(text);
  const warning = () =>
    `${declaration.name} takes the ${isName ? "field" : "value"} first, so ${checker.source(first!.argument)} is taken for that`;
  // `re.sub(pattern, replacement, text)`
  if (isPattern && second.parameter.type === "regex" && second.argument.text !== undefined && third?.argument.field) {
    const sources = [third, first!, second].map(({ argument }) => checker.source(argument));
    checker.warn("swappedArguments", first!.argument, warning(), `the order is ${sources.join(", ")}`);
    return true;
  }
  const isSubject = second.argument.field !== undefined || second.argument.kind === "time";
  const isSearch = behaviour.returns === "bool" || second.parameter.type === "regex";
  const isSwapped = isName
    ? isPattern && second.parameter.type === "regex" && /^[\w.]+$/.test(second.argument.text ?? "")
    : (isSubject && first!.parameter.type === "text" && isSearch) ||
      (isSubject && second.parameter.isChecked && (isPattern || /^\W{1,2}$/.test(text)));
  if (isSwapped) warnOfSwap(first!.argument, second.argument, warning(), checker);
  return isSwapped === true;
}

export function warnOfSwap(first: Argument, second: Argument, message: string, checker: Checker): void {
  const span = { start: first.span.start, end: second.span.end };
  const between = checker.source({ span: { start: first.span.end, end: second.span.start } });
  const write = /^\s*,\s*$/.test(between) ? `${checker.source(second)}, ${checker.source(first)}` : undefined;
  checker.warn("swappedArguments", write ? { span } : first, message, { hint: "swap the two", write });
}

function checkKind(
  argument: Argument,
  parameter: CheckedParameter,
  { declaration }: CheckedCall,
  checker: Checker,
): void {
  const samples = argument.kind && argument.constant === undefined && !parameter.isChecked && SAMPLES[argument.kind];
  if (!samples || samples.some((sample) => accepts(parameter, sample, checker))) return;
  const message = `${declaration.name} needs ${parameter.type} here, but this is ${KIND_NAMES[argument.kind]}`;
  checker.warn("alwaysFails", argument, message, "every record that gets here will fail");
}

function accepts({ convert }: CheckedParameter, sample: Value, { context }: Checker): boolean {
  try {
    convert(sample, context);
    return true;
  } catch {
    return false;
  }
}

/** For the arguments that name the fields which a call reads or changes. */
function checkNames({ effects, given, behaviour, declaration }: CheckedCall, checker: Checker): void {
  const { sets = [], arePatterns } = effects ?? {};
  for (const { parameter, argument, isRepeated } of given) {
    if (!effects || !/^(?:field )?name/.test(parameter.type)) continue;
    const joined = joinedNamesIn(argument.text);
    if (joined) {
      const list = joined.map(quoted).join(", ");
      const takesMany = isRepeated && !effects?.sets && !effects?.renames;
      const write = takesMany ? list : parameter.type.includes("list") ? `[${list}]` : undefined;
      const message = `this is one field, with ${joined.length > 2 ? "commas" : "a comma"} in its name`;
      checker.warn("joinedNames", argument, message, write ? { write } : `${declaration.name} takes one name here`);
    } else if (!arePatterns && argument.text?.includes("*")) {
      const message = `${declaration.name} takes no pattern, so this is one field, with a star in its name`;
      checker.warn("patternAsText", argument, message, "name each field");
    }

    // To follow a name that a field holds, `v(v("which"))`, or to write a pair of fields as a key and its value, is meant.
    const written = sets.find(([name]) => name === argument)?.[1];
    const isMeant =
      behaviour.returns === "field" || (written && written.constant === undefined && !reads(written, argument.field));
    if (argument.field === undefined || isMeant) continue;
    const message = `${declaration.name} takes a field's name, so this means the field that the text of ${argument.field} names`;
    checker.warn("valueForName", argument, message, { write: quoted(argument.field) });
  }
}

/** Whether the field's text goes into the value. */
export function reads(value: Argument, field: string | undefined): boolean {
  return value.field === field || value.parts.some((part) => reads(part, field));
}

const ADJACENT_WORDS = /^(["'])[\w.]+\1(?:\s+(["'])[\w.]+\2)+$/;

/** For what is no call. */
export function checkLiteral(literal: Argument, checker: Checker): void {
  if (literal.text !== undefined && checker.isSpelt(ADJACENT_WORDS, literal)) {
    const write = checker.source(literal).replace(/(?<=["'])(?=\s)/g, ",");
    const message = `strings side by side are joined, so this is ${quoted(literal.text)}`;
    checker.warn("joinedNames", literal, message, { hint: "put a comma between them", write });
  }
  if (literal.kind !== "dict") return;
  const keys = new Map<string, Argument>();
  for (const key of literal.parts.filter(({ text }, position) => position % 2 === 0 && text !== undefined)) {
    const earlier = keys.get(key.text!);
    if (earlier)
      checker.warn(
        "noEffect",
        earlier,
        `the key ${quoted(key.text!)} comes again, and the last one counts`,
        "leave one out",
      );
    keys.set(key.text!, key);
  }
}
