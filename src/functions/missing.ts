import type { Dialect, MissingFunction } from "../language/context.js";
import { nearest } from "../values/nearest.js";
import { equivalentsOf } from "./foreign-names.js";
import { HOSTED_ONLY } from "./hosted.js";

/** Why `dialect` cannot call `name`, and what it has instead. */
export function explainMissing(name: string, dialect: Dialect, dialects: readonly Dialect[]): MissingFunction {
  const hosted = HOSTED_ONLY.get(name);
  if (hosted) return { message: `${name} ${hosted.reason}`, hint: hosted.alternative };
  const owners = dialects.filter(({ functions }) => functions.has(name));
  if (owners.length > 0) {
    const elsewhere = `it is there with the dialect ${owners.map(({ name }) => name).join(" or ")}: set \`dialect\`, or pass --dialect`;
    const shared = dialects[0]!;
    const asInSls = [name, ...shared.functions.keys()].filter((known) => owners[0]!.respell(known) === name);
    const meant = asInSls.map(dialect.respell).find((own) => own !== undefined && dialect.functions.has(own));
    return {
      message: `the dialect ${dialect.name} has no function ${name}`,
      hint: meant === undefined ? elsewhere : `use ${meant}; as it is spelt, ${elsewhere}`,
      meant,
    };
  }

  const message = `unknown function ${name}`;
  if (name === "DROP" || name === "KEEP") return { message, hint: `write ${name}, without brackets` };
  const equivalent = equivalentsOf(name, [...dialect.functions.keys(), ...dialects[0]!.functions.keys()])
    .map(dialect.respell)
    .find((advice) => advice !== undefined && isCallable(advice, dialect));
  if (equivalent !== undefined) {
    return { message, hint: `use ${equivalent}`, meant: dialect.functions.has(equivalent) ? equivalent : undefined };
  }
  const meant = nearestFunction(name, [...dialect.functions.keys()]);
  return { message, hint: meant && `did you mean ${meant}?`, meant };
}

function isCallable(advice: string, { functions }: Dialect): boolean {
  const [first] = /^\w+/.exec(advice)!;
  return functions.has(first) || first === "loglathe";
}

/** A shared prefix does not make names alike: `e_grok` is no slip for `e_drop`. */
function nearestFunction(name: string, known: readonly string[]): string | undefined {
  const meant = nearest(name, known);
  const prefix = /^[a-z]+_/.exec(name)?.[0];
  if (prefix === undefined || !meant?.startsWith(prefix)) return meant;
  return nearest(name.slice(prefix.length), [meant.slice(prefix.length)]) && meant;
}
