import type { Family } from "../../language/declaration.js";
import { eCompose, eDrop, eIf, eIfElse, eKeep, eSwitch } from "./control.js";
import { eCoutput, eOutput } from "./output.js";
import { eSample } from "./sample.js";

export const family: Family = {
  name: "Flow",
  functions: [eIf, eIfElse, eSwitch, eCompose, eDrop, eKeep, eSample, eOutput, eCoutput],
};
