import type { Value } from "../values/value.js";
import type { Bound, Declaration, Invocation, Signature } from "./declaration.js";
import { isRepeated, type Parameter, type Parameters } from "./parameter.js";
import { constant } from "./plan.js";

/** One of the target's parameters: as it is, or with another default or spelling, or read `as` another type. */
type Use<P> = {
  [Name in keyof P & string]:
    | Name
    | (P[Name] extends Parameter<infer T>
        ? { readonly is: Name; readonly as?: Parameter<T>; readonly default?: Value; readonly otherName?: string }
        : never);
}[keyof P & string];

/** The name and the summary are the target's unless they are given. */
interface Alias<P> extends Partial<Pick<Signature, "name" | "summary" | "details">>, Pick<Signature, "examples"> {
  /** In the order of the signature. By default, those of the target. */
  readonly params?: Readonly<Record<string, Use<P>>>;
  /** Arguments for parameters that are left out. The others that are left out keep their defaults. */
  readonly fixed?: { readonly [Name in keyof P]?: Value };
}

/** A function that is `target` under another signature. It compiles to the same code, so it costs nothing to run. */
export function alias<P extends Parameters>(target: Declaration<P>, spec: Alias<NoInfer<P>>): Declaration {
  const { name = target.name, summary = target.summary, details, examples, fixed = {} } = spec;
  const uses = Object.entries(spec.params ?? Object.fromEntries(Object.keys(target.params).map((key) => [key, key])));
  const params: Record<string, Parameters[string]> = {};
  const ownNames = new Map<string, string>();
  for (const [own, use] of uses as [string, Use<Record<string, Parameter<unknown>>>][]) {
    const { is, as, ...changes } = typeof use === "string" ? { is: use, as: undefined } : use;
    params[own] = { ...(as ?? target.params[is]!), ...changes };
    ownNames.set(is, own);
  }

  const translate = (invocation: Invocation): Invocation => {
    const args: Record<string, Bound> = {};
    for (const [theirs, parameter] of Object.entries(target.params)) {
      const own = ownNames.get(theirs);
      const value = (fixed as Record<string, Value | undefined>)[theirs];
      args[theirs] = own === undefined ? leftOut(theirs, parameter, value, invocation) : invocation.args[own]!;
    }
    return { ...invocation, args };
  };
  const signature = { name, summary, details, params, examples, aliasOf: { target, ownNames, fixed } };
  return target.kind === "expression"
    ? { ...signature, kind: "expression", lower: (invocation) => target.lower(translate(invocation)) }
    : { ...signature, kind: "operation", lower: (invocation) => target.lower(translate(invocation)) };
}

function leftOut(name: string, parameter: Parameters[string], fixed: Value | undefined, call: Invocation): Bound {
  if (!isRepeated(parameter)) {
    const value = fixed === undefined ? parameter.default : fixed;
    if (value !== undefined) return constant(parameter.convert(value, call.context));
  }
  throw new TypeError(`${call.site.label} leaves out ${name}, which has no default`);
}
