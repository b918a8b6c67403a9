import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { isConfigFile } from "../config/load.js";
import { Engine } from "../engine/engine.js";
import { hasCode, LoglatheError, messageOf } from "../runtime/errors.js";
import { counted } from "../runtime/plural.js";
import { describeWarning, withoutRepeats } from "../runtime/warnings.js";
import type { Rules } from "../workers/messages.js";
import { configuredRules } from "./configured.js";
import { EXIT, reportFailure } from "./failure.js";
import type { RuleFlags } from "./flags.js";
import { filesIn, isFolder } from "./folders.js";
import { warn } from "./print.js";
import { readRules } from "./rules.js";

export interface CheckFlags extends RuleFlags {
  strict?: boolean;
}

export async function check(paths: string[], flags: CheckFlags): Promise<void> {
  const run = new CheckRun(flags);
  for (const path of paths) await (isFolder(path) ? run.folder(path) : run.file(path));
  process.exitCode = run.status;
}

class CheckRun {
  status: number = EXIT.done;
  /** Files of rules that have been checked with the settings of a configuration or a test. */
  private readonly configured = new Set<string>();
  /** Several configurations and tests can name the same rules. */
  private readonly printed = new Set<string>();

  constructor(private readonly flags: CheckFlags) {}

  async folder(folder: string): Promise<void> {
    const files = filesIn(folder).sort();
    const [settings, rules] = [files.filter(namesRules), files.filter((file) => file.endsWith(".dsl"))];
    if (settings.length + rules.length === 0) {
      return this.fail(
        new LoglatheError("file", `${folder} holds no rules (.dsl), tests (.test.yaml) or configuration`),
      );
    }
    for (const file of settings) await this.file(file);
    // By themselves they would lack their dialect and their parameters.
    for (const file of rules) if (!this.configured.has(resolve(file))) await this.file(file);
  }

  async file(file: string): Promise<void> {
    try {
      const warnings = new Set<string>();
      const programs = isConfigFile(file)
        ? configuredRules(file, this.flags, (warning) => warnings.add(warning))
        : [readRules(file, this.flags)];
      for (const warning of warnings) console.error(`${warning}\n`);
      const failures = new Map<string, unknown>();
      for (const rules of new Map(programs.map((each) => [JSON.stringify(each), each])).values()) {
        this.configured.add(resolve(rules.options.fileName!));
        await this.compile(rules, warnings).catch((error: unknown) => failures.set(messageOf(error), error));
      }
      if (failures.size > 0) return failures.forEach((error) => this.fail(error));
      const count = counted(warnings.size, "warning");
      if (warnings.size === 0) return console.error(`${file}: ok`);
      console.error(this.flags.strict ? `${file}: ${count}, which --strict refuses` : `${file}: ok, with ${count}`);
      if (this.flags.strict) this.status = Math.max(this.status, EXIT.fault);
    } catch (error) {
      this.fail(error);
    }
  }

  /** Reads the local files that the rules name, as `run` would, and contacts no store. */
  private async compile({ text, options }: Rules, warnings: Set<string>): Promise<void> {
    const tell = (identity: string, print: () => void) => {
      warnings.add(identity);
      if (!this.printed.has(identity)) print();
      this.printed.add(identity);
    };
    const note = (message: string) => tell(message, () => warn(message));
    const onWarning = withoutRepeats((warning) => note(describeWarning(warning)));
    const engine = new Engine(text, { ...options, onWarning, loadsFilesOnly: true });
    try {
      for (const { span, message, rendered } of engine.warnings) {
        tell(`${resolve(options.fileName!)}:${span.start} ${message}`, () => console.error(`${rendered}\n`));
      }
      await engine.ready();
    } catch (error) {
      // Rules are often checked away from the volume that holds their tables.
      if (!hasCode(error, "store") || !error.message.endsWith("no such file or directory")) throw error;
      note(`${error.message}; the rules will not start without it`);
    } finally {
      await engine.close();
    }
  }

  private fail(error: unknown): void {
    this.status = Math.max(this.status, reportFailure(error));
  }
}

/** A folder can also hold the configurations of shippers and of Kubernetes. */
function namesRules(file: string): boolean {
  if (/\.test\.ya?ml$/.test(file)) return true;
  if (!isConfigFile(file)) return false;
  const text = readFileSync(file, "utf8");
  const listeners = /\.ya?ml$/i.test(file) ? /^listeners *:/m : /^\s*listeners?\b|"listeners"\s*:/m;
  return listeners.test(text) && /\brules(?:_file)?"?\s*[:=]/.test(text);
}
