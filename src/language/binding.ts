import { didYouMean } from "../values/nearest.js";
import type { Signature } from "./declaration.js";
import type { Diagnostics, Span } from "./diagnostics.js";
import { isRepeated, type Repeated } from "./parameter.js";
import { formatSignature } from "./signature.js";
import type { Call, Node } from "./syntax/tree.js";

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

  const refuse = (span: Span, message: string) => {
    diagnostics.report("arity", span, message, `the signature is ${formatSignature(signature)}`);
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
    if (more.length % members.length !== 0)
      refuse(more.at(-1)!.span, `this ${members[0]![0]} has no ${members[1]![0]}`);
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

  for (const { name, span } of [...keywords.values()].map(({ keyword }) => keyword)) {
    const hint = didYouMean(name, knownKeywords) ?? `the signature is ${formatSignature(signature)}`;
    diagnostics.report("unknownKeyword", span, `${signature.name} has no parameter ${name}`, hint);
  }
  if (positional[0]) {
    const most = Object.keys(signature.params).length;
    refuse(positional[0].span, `${signature.name} takes at most ${most} argument${most === 1 ? "" : "s"}`);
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
