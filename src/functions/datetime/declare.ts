import type { Context } from "../../language/context.js";
import type { Declaration, Signature } from "../../language/declaration.js";
import { expression } from "../../language/declare.js";
import { type Arguments, type Parameter, type Parameters, perRecord } from "../../language/parameter.js";
import type { Reason } from "../../language/reasons.js";
import { anything, fromText, numeric } from "../../language/types.js";
import { cached } from "../../runtime/cache.js";
import type { Clock } from "../../values/time/clock.js";
import { compileStrftime } from "../../values/time/strftime.js";
import { type Zone, zoneNamed } from "../../values/time/zone.js";
import type { Value } from "../../values/value.js";
import { checkStrftimeFormat } from "./format-mistakes.js";
import { checkSeconds } from "./mistakes.js";

/** What the time functions of all families and dialects share. */

/** A datetime, a Unix time, or text in any usual spelling, for `toDateTime`. */
export const time: Parameter<Value> = { ...anything, type: "time" };

export const timeZone: Parameter<Zone> = fromText("time zone", zoneNamed);

export const strftimeFormat = { ...fromText("strftime format", cached(compileStrftime)), check: checkStrftimeFormat };

export const unixSeconds = { ...numeric, check: checkSeconds };

export function clockOf({ timezone, now, warn }: Context): Clock {
  return { zone: zoneNamed(timezone), now, warn };
}

/**
 * An expression that may depend on the default zone, which is loaded at compile time, and on the time. It is never
 * computed ahead: even a constant text, such as "10:00", can mean another time tomorrow.
 */
export function clocked<P extends Parameters>(
  spec: Signature<P> & {
    readonly run: (args: Arguments<P>, clock: Clock) => Value;
    readonly remarks?: (args: Arguments<NoInfer<P>>, clock: Clock) => readonly Reason[];
  },
): Declaration {
  const { run, remarks, params, ...signature } = spec;
  return expression<Parameters>({
    ...signature,
    params: Object.fromEntries(Object.entries(params).map(([name, parameter]) => [name, perRecord(parameter)])),
    isVolatile: true,
    remarks: remarks && ((args, context) => remarks(args as Arguments<P>, { ...clockOf(context), warn: undefined })),
    prepare(_, context) {
      const clock = clockOf(context);
      return (args) => run(args as Arguments<P>, clock);
    },
  });
}
