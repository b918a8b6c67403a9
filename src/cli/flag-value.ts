import { readTree, type Setting } from "../config/setting.js";
import { LoglatheError } from "../runtime/errors.js";

/** Reads the text of a flag as the configuration reads such a value. */
export function flagValue<T>(flag: string, setting: Setting<T>, text: string): T {
  const { value, mistakes } = readTree(setting, { kind: "scalar", line: 1, text }, { folder: process.cwd() }, flag);
  if (value === undefined) throw new LoglatheError("usage", mistakes[0]!.message);
  return value;
}
