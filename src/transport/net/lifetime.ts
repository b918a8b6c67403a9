import type { Endpoint } from "../transport.js";

/** Shippers that connected together, as after a roll-out, should not all connect again together. */
const SPREAD = 0.1;
/** Node's timers take no more. */
const LONGEST_MILLISECONDS = 2 ** 31 - 1;

/** After how many milliseconds the client of a new connection is asked to connect again; undefined for never. */
export function lifetimeOf({ maxAgeMilliseconds: age }: Endpoint): number | undefined {
  return age && Math.min(age * (1 + Math.random() * SPREAD), LONGEST_MILLISECONDS);
}
