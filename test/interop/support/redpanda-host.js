import { goProgram } from "./go-program.js";

/** The stand-in for Redpanda Connect, or the real one where REDPANDA_CONNECT names its binary. */
export function redpandaHost() {
  return goProgram("redpanda-host");
}
