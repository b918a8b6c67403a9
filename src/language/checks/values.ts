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
