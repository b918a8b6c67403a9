import { counted } from "../runtime/plural.js";
import { nearest } from "../values/nearest.js";
import type { Signature } from "./declaration.js";
import type { Diagnostics, Fix, Span } from "./diagnostics.js";
import { isRepeated, type Repeated, step } from "./parameter.js";
import { formatSignature } from "./signature.js";
import type { Call, Name, Node } from "./syntax/tree.js";

/** The argument of each parameter that was given one; a list for a repeated parameter. */
export type Binding = Map<string, Node | Node[]>;

/** Matches a call's arguments to the parameters, as Python does. Undefined where it had to report a mistake. */
export function bind(call: Call, signature: Signature, diagnostics: Diagnostics): Binding | undefined {
  const binding: Binding = new Map();
  const positional = [...call.positional];
  const keywords = new Map<string, Call["keywords"][number]>();
  const knownKeywords: string[] = [];
  const missing: string[] = [];
  let isValid = true;

  const refuse = (span: Span, message: string, hint = `the signature is ${formatSignature(signature)}`) => {
    diagnostics.report("arity", span, message, hint);
    isValid = false;
  };
  const take = (name: string): Node | undefined => {
    const [byPosition, byKeyword] = [positional.shift(), keywords.get(name)];
    if (byPosition && byKeyword) refuse(byKeyword.keyword.span, `${signature.name} is given ${name} twice`);
    keywords.delete(name);
    knownKeywords.push(name);
    return byPosition ?? byKeyword?.value;
  };
  const takeRepeated = ({ members, isRequired }: Repeated<unknown>): Node[] => {
    const first = isRequired ? members.map(([name]) => take(name) ?? void missing.push(name)) : [];
    const more = positional.splice(0);
    if (more.length % members.length !== 0) {
      refuse(more.at(-1)!.span, `this ${members[0]![0]} has no ${members[1]![0]}`, surplusHint(signature));
    }
    return [...first.filter((node) => node !== undefined), ...more];
  };

  for (const argument of call.keywords) {
    const name = parameterName(argument.keyword.name, signature);
    if (keywords.has(name)) refuse(argument.keyword.span, `${signature.name} is given ${name} twice`);
    keywords.set(name, argument);
  }
  for (const [name, parameter] of Object.entries(signature.params)) {
    const argument = isRepeated(parameter) ? takeRepeated(parameter) : take(name);
    if (argument) binding.set(name, argument);
    else if (!isRepeated(parameter) && parameter.default === undefined) missing.push(name);
  }

  for (const { keyword, value } of keywords.values()) {
    const { name, span } = keyword;
    const meant = nearest(name, knownKeywords);
    const message = `${signature.name} has no parameter ${name}`;
    if (meant !== undefined)
      diagnostics.report("unknownKeyword", span, message, `did you mean ${meant}?`, { span, text: meant });
    else diagnostics.report("unknownKeyword", span, message, ...keywordAdvice(keyword, value, missing, signature));
  }
  if (positional[0]) {
    const most = Object.keys(signature.params).length;
    refuse(positional[0].span, `${signature.name} takes at most ${counted(most, "argument")}`, surplusHint(signature));
  }
  // A misspelt keyword explains a missing argument.
  if (missing.length > 0 && keywords.size === 0) refuse(call.span, `${signature.name} needs ${missing.join(" and ")}`);
  return isValid && missing.length === 0 ? binding : undefined;
}

function parameterName(keyword: string, { params }: Signature): string {
  for (const [name, parameter] of Object.entries(params)) {
    if (!isRepeated(parameter) && parameter.otherName === keyword) return name;
  }
  return keyword;
}

/** One argument too many for a function that runs an operation under a condition is an else, or a second step. */
function surplusHint({ params }: Signature): string | undefined {
  const types = Object.values(params).flatMap((each) => (isRepeated(each) ? each.members.map(([, one]) => one) : each));
  const isConditional = types[0]?.type === "bool";
  if (!isConditional) return undefined;
  if (!types.some(({ type }) => type === step.type))
    return types.length === 1 ? "join conditions with and or with or" : undefined;
  return (
    "e_compose(…) runs several operations as one" +
    (types.length === 2 ? ", and e_if_else has an else" : ", and an else is default=…")
  );
}

/** `name=value` may be meant as a comparison, or as a field and its value. */
function keywordAdvice(
  { name, span }: Name,
  value: Node,
  missing: readonly string[],
  signature: Signature,
): [string, Fix?] {
  const [first] = Object.values(signature.params);
  const [one, other] = first && isRepeated(first) ? first.members.map(([, member]) => member) : [first];
  const upToValue = { start: span.start, end: value.span.start };
  if (one?.type === "bool")
    return [`to compare a field, write v("${name}") == …`, { span: upToValue, text: `v("${name}") == ` }];
  if (other && missing.length > 0)
    return [`a field's name is text: write "${name}", …`, { span: upToValue, text: `"${name}", ` }];
  return [`the signature is ${formatSignature(signature)}`];
}
