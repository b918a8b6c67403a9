import { type Command, InvalidArgumentError, Option } from "commander";
import { type CompileOptions, ERROR_POLICIES, TYPE_POLICIES } from "../engine/options.js";
import { DIALECT_NAMES } from "../functions/dialect-names.js";
import type { Inspection, InspectionFlags } from "./inspection.js";
import { LoglatheError } from "../runtime/errors.js";

/** Longer than a sidecar's, since no shipper will try again. */
const STORE_DEADLINE_MILLISECONDS = 60_000;

/** The flags of every command that takes rules. */
export interface RuleFlags extends Pick<CompileOptions, "dialect" | "timezone" | "types" | "onError" | "stores"> {
  param?: Record<string, string>;
  limit?: Record<string, number>;
  listener?: string;
  /** No flag, but the name of the folder that is replayed, which can be that of a listener. */
  recordingName?: string;
}

export function dialectOption(): Option {
  return new Option("--dialect <name>", "whose language the rules are in (default: sls)").choices(DIALECT_NAMES);
}

export function withEncodingFlag(command: Command): Command {
  return command
    .option("--encoding <name>", "the character set of the input files, such as gbk or cp1252 (default: UTF-8)")
    .hook("preAction", async () => {
      const { encoding } = command.opts<{ encoding?: string }>();
      if (encoding !== undefined) (await import("../formats/files/transcoding.js")).encodingNamed(encoding);
    });
}

export function withRuleFlags(command: Command): Command {
  return command
    .addOption(dialectOption())
    .option("--param <NAME=VALUE>", "a parameter for ${NAME} and res_local; may be repeated", collectAssignment)
    .option("--timezone <zone>", "the zone of times that name none (default: UTC)")
    .addOption(
      new Option("--types <policy>", "write values as text, or keep their types (default: text)").choices(
        TYPE_POLICIES,
      ),
    )
    .addOption(
      new Option("--on-error <policy>", "what becomes of a failed record (default: keep)").choices(ERROR_POLICIES),
    )
    .option("--limit <NAME=NUMBER>", "changes a limit; may be repeated", collectAssignment)
    .option("--stores <file>", "a configuration's `stores` block, for rules that read stores")
    .option("--listener <name>", "take this listener's rules from a configuration, and its part of a recording")
    .hook("preAction", readLimits)
    .hook("preAction", readStores);
}

/** Puts numbers in the place of texts such as `4MiB`. */
async function readLimits(command: Command): Promise<void> {
  const given = command.getOptionValue("limit") as Record<string, string> | undefined;
  if (!given) return;
  const [{ flagValue }, { limitSetting }] = await Promise.all([
    import("./flag-value.js"),
    import("../config/rules.js"),
  ]);
  const limits = Object.entries(given).map(([name, text]) => [
    name,
    flagValue(`--limit ${name}`, limitSetting(name), text),
  ]);
  command.setOptionValue("limit", Object.fromEntries(limits));
}

/** Puts the block in the place of its file's name. The parsers are loaded only for this. */
async function readStores(command: Command): Promise<void> {
  const file = command.getOptionValue("stores") as string | undefined;
  const stores = file === undefined ? {} : (await import("../config/load.js")).loadStores(file);
  command.setOptionValue("stores", {
    ...stores,
    deadlineMilliseconds: stores.deadlineMilliseconds ?? STORE_DEADLINE_MILLISECONDS,
  });
}

export function compileOptions({ dialect, timezone, types, onError, param, limit, stores }: RuleFlags): CompileOptions {
  return { dialect, timezone, types, onError, params: param, limits: limit, stores };
}

export type { InspectionFlags };

/** Those of `run`, with and without `--diff`. */
export interface InputFlags extends RuleFlags, InspectionFlags {
  text?: boolean;
  encoding?: string;
}

export function withInspectionFlags(command: Command): Command {
  const flag = (name: string, description: string) => new Option(name, description).conflicts("to");
  return command
    .addOption(flag("--explain", "tell for each record what each statement did, on standard error"))
    .addOption(flag("--profile", "print the time and the hits of each rule line, on standard error"));
}

/** Undefined without the flags, and then none of its code is loaded. */
export async function inspectionFor(flags: InspectionFlags): Promise<Inspection | undefined> {
  return flags.explain || flags.profile ? new (await import("./inspection.js")).Inspection(flags) : undefined;
}

export function portNumber(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65535) throw new InvalidArgumentError("It must be from 0 to 65535.");
  return Number(text);
}

export function positiveInteger(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("It must be a positive integer.");
  return Number(text);
}

export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

function collectAssignment(assignment: string, earlier: Record<string, string> = {}): Record<string, string> {
  const equals = assignment.indexOf("=");
  // The parser's own error would quote the text, which can be a password.
  if (equals < 1) throw new LoglatheError("usage", "--param and --limit take the form NAME=VALUE");
  return { ...earlier, [assignment.slice(0, equals)]: assignment.slice(equals + 1) };
}
