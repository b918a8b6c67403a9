import { Engine } from "../engine/engine.js";
import { isConfigFile, loadConfig } from "../config/load.js";
import { placedIn } from "../config/rules.js";
import { EXIT, reportFailure } from "./failure.js";
import type { RuleFlags } from "./flags.js";
import { warnOfData } from "./print.js";
import { loadRules, printWarnings } from "./rules.js";

export async function check(files: string[], flags: RuleFlags): Promise<void> {
  let status: number = EXIT.done;
  for (const file of files) {
    try {
      await (isConfigFile(file) ? compileConfigured(file) : loadRules(file, flags).engine).close();
      console.error(`${file}: ok`);
    } catch (error) {
      status = Math.max(status, reportFailure(error));
    }
  }
  process.exitCode = status;
}

function compileConfigured(file: string): Engine {
  const { text, options } = placedIn(file, loadConfig(file).rules);
  const engine = new Engine(text, { ...options, onWarning: warnOfData });
  printWarnings(engine);
  return engine;
}
