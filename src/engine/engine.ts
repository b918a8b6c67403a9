import { dialectNamed } from "../functions/dialects.js";
import { type CompiledRules, compileRules } from "../language/compiler.js";
import type { Context } from "../language/context.js";
import type { Declaration } from "../language/declaration.js";
import type { Diagnostic } from "../language/diagnostics.js";
import type { Observer } from "../language/observer.js";
import { type Limits, limitsOf, withLimits } from "../runtime/limits.js";
import { emitProcessWarning, withoutRepeats } from "../runtime/warnings.js";
import { discreetError, discreetStores, discreetWarnings } from "./discretion.js";
import type { ExecutionProgram } from "./execution.js";
import { checkOptions, type CompileOptions, type ErrorPolicy, storeSettings } from "./options.js";

/** Compiled rules with their settings and resources, which an `Execution` runs on a batch. It knows no wire format. */
export class Engine implements ExecutionProgram {
  readonly rules: CompiledRules;
  readonly limits: Limits;
  readonly params: ReadonlyMap<string, string>;
  readonly onError: ErrorPolicy;
  readonly keepsTypes: boolean;
  readonly kernelBytes: number | undefined;
  isReady = false;
  private readonly releases: (() => void | Promise<void>)[] = [];
  private loaded: Promise<void> | undefined;

  /** Throws a `CompileError`. Nothing outside is touched before `ready`. */
  constructor(text: string, options: CompileOptions = {}) {
    checkOptions(options);
    this.limits = limitsOf(options.limits);
    this.params = new Map(Object.entries(options.params ?? {}).map(([name, value]) => [name, String(value)]));
    const context: Context<Declaration> = {
      dialect: dialectNamed(options.dialect ?? "sls"),
      params: this.params,
      timezone: options.timezone ?? "UTC",
      now: options.now ?? Date.now,
      limits: this.limits,
      stores: discreetStores(storeSettings(options), this.params),
      loadsFilesOnly: options.loadsFilesOnly ?? false,
      passesFailures: options.onError !== "drop",
      isOffline: options.offline ?? false,
      warn: withoutRepeats(discreetWarnings(options.onWarning ?? emitProcessWarning, this.params, options.onError)),
      onClose: (release) => void this.releases.push(release),
    };
    this.rules = withLimits(this.limits, () =>
      compileRules(text, options.fileName ?? "rules", context, options.observer, options.indent),
    );
    this.onError = options.onError ?? "keep";
    this.keepsTypes = options.types === "keep";
    this.kernelBytes = options.kernelBytes;
  }

  get warnings(): readonly Diagnostic[] {
    return this.rules.warnings;
  }

  /** A view of this engine, once it is ready, whose rules report to an observer. Nothing is loaded again. */
  observedBy(observer: Observer): Engine {
    const rules = withLimits(this.limits, () => this.rules.observedBy(observer));
    return Object.create(this, { rules: { value: rules } }) as Engine;
  }

  /** Resolves when every resource of the rules has been loaded once. After a failure, a later call tries again. */
  ready(): Promise<void> {
    return (this.loaded ??= this.rules.cells.load().then(
      () => void (this.isReady = true),
      (error: unknown) => {
        this.loaded = undefined;
        throw discreetError(error, this.params);
      },
    ));
  }

  async close(): Promise<void> {
    await this.rules.cells.close();
    for (const release of this.releases.splice(0)) await release();
  }
}
