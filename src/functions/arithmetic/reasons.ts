import { miss, type Reason } from "../../language/reasons.js";
import { toDouble } from "../../values/arithmetic.js";

type Operands = Record<"value1" | "value2", Parameters<typeof toDouble>[0]>;

export function aboutQuotient({ value1, value2 }: Operands): Reason[] {
  const quotient = toDouble(value1) / toDouble(value2);
  return quotient > 0 && quotient < 1 ? [miss("op_div_floor rounds down to 0; op_div_true keeps the fraction")] : [];
}

/** From 2001 to 2096. */
function isUnixTime(count: number, perSecond: number): boolean {
  return count >= 1e9 * perSecond && count < 4e9 * perSecond;
}

export function aboutTimeUnits({ value1, value2 }: Operands): Reason[] {
  const counts = [toDouble(value1), toDouble(value2)];
  return [1, 1000].every((perSecond) => counts.some((count) => isUnixTime(count, perSecond)))
    ? [miss("one number seems to be a Unix time in seconds, and the other in milliseconds; dt_diff takes both")]
    : [];
}
