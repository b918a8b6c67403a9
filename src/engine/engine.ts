import { dialectNamed } from "../functions/dialects.js";
import { type CompiledRules, compileRules } from "../language/compiler.js";
import type { Context } from "../language/context.js";
import type { Diagnostic } from "../language/diagnostics.js";
import type { LogRecord } from "../record/record.js";
import { enforceLimits, limitsOf } from "../runtime/limits.js";
import { emitProcessWarning, withoutRepeats } from "../runtime/warnings.js";
import { BatchRun } from "./batch-run.js";
import { conclude, failedRecord, type Outcome } from "./outcome.js";
import { checkOptions, type CompileOptions, type ErrorPolicy, storeSettings } from "./options.js";

/** Compiled rules that run batches of records. It knows no wire format. */
export class Engine {
  readonly onError: ErrorPolicy;
  private readonly rules: CompiledRules;
  private readonly releases: (() => void | Promise<void>)[] = [];
  private loaded: Promise<void> | undefined;

  /** Throws a `CompileError`. Nothing outside is touched before `ready` or `run`. */
  constructor(
    text: string,
    private readonly options: CompileOptions = {},
  ) {
    checkOptions(options);
    this.enforceLimits();
    const context: Context = {
      dialect: dialectNamed(options.dialect ?? "sls"),
      params: new Map(Object.entries(options.params ?? {}).map(([name, value]) => [name, String(value)])),
      timezone: options.timezone ?? "UTC",
      now: options.now ?? Date.now,
      limits: limitsOf(options.limits),
      stores: storeSettings(options),
      loadsFilesOnly: options.loadsFilesOnly ?? false,
      passesFailures: options.onError !== "drop",
      isOffline: options.offline ?? false,
      warn: withoutRepeats(options.onWarning ?? emitProcessWarning),
      onClose: (release) => void this.releases.push(release),
    };
    this.rules = compileRules(text, options.fileName ?? "rules", context, options.observer);
    this.onError = options.onError ?? "keep";
  }

  get warnings(): readonly Diagnostic[] {
    return this.rules.warnings;
  }

  /** The record as it came, marked, for a failure that is none of the rules'. */
  fail(received: LogRecord, message: string): LogRecord {
    const failed = failedRecord(received, { message, line: 0, column: 0 });
    this.rules.observer?.fail?.(failed);
    return failed;
  }

  /** Resolves when every resource of the rules has been loaded once. After a failure, a later call tries again. */
  ready(): Promise<void> {
    return (this.loaded ??= this.rules.cells.load().catch((error: unknown) => {
      this.loaded = undefined;
      throw error;
    }));
  }

  /** Puts this program's limits in force on the thread, for a codec that works before the rules do. */
  enforceLimits(): void {
    enforceLimits(this.options.limits);
  }

  /**
   * What the records become, failed ones included. One that arrives with `error` set skips the rules.
   * Rejects with an `UnavailableError` when a store does not answer, or a `StoreError` when a first load is refused.
   */
  async results(records: readonly LogRecord[]): Promise<LogRecord[]> {
    await this.ready();
    return new BatchRun(this.rules, records, this.options.limits).finish(this.options.types === "keep");
  }

  /** The `results`, counted and with the error policy applied. */
  async run(records: readonly LogRecord[]): Promise<Outcome> {
    return conclude(records.length, await this.results(records), this.onError);
  }

  async close(): Promise<void> {
    await this.rules.cells.close();
    for (const release of this.releases.splice(0)) await release();
  }
}
