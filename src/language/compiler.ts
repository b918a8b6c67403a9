import type { LogRecord } from "../record/record.js";
import { lazy, lazyModule } from "../runtime/lazy.js";
import { limitError, currentLimits } from "../runtime/limits.js";
import { Cells } from "./cells.js";
import { checkProgram } from "./checks/program.js";
import type { Context } from "./context.js";
import type { Declaration } from "./declaration.js";
import { CompileError, type Diagnostic, Diagnostics, type Position } from "./diagnostics.js";
import { ConstantFolder } from "./folding.js";
import { generate, type Routine } from "./generation.js";
import type * as Instrumentation from "./instrumentation.js";
import { Lowering } from "./lowering.js";
import { MissingFields } from "./missing-fields.js";
import type { Observer } from "./observer.js";
import { ParameterValues } from "./parameter-values.js";
import type * as Reasoning from "./reasoning.js";
import { concealSecrets } from "./secrets.js";
import type * as Silencing from "./silencing.js";
import { SplitFields } from "./split-fields.js";
import { parse } from "./syntax/parser.js";

const instrumentation = lazyModule<typeof Instrumentation>("./instrumentation.js", import.meta.url);
const reasoning = lazyModule<typeof Reasoning>("./reasoning.js", import.meta.url);
const silencing = lazyModule<typeof Silencing>("./silencing.js", import.meta.url);

export interface CompiledRules {
  readonly text: string;
  readonly entry: Routine;
  /** The statements that also run over a record that has failed, if there are any. */
  readonly guard: Routine | undefined;
  /** Whether a record can wait for a remote answer. */
  readonly canWait: boolean;
  readonly cells: Cells;
  readonly observer: Observer | undefined;
  readonly warnings: readonly Diagnostic[];
  /** The place and the name of the site that `RuleRuntime.site` numbers. */
  locate(site: number): (Position & { label: string }) | undefined;
  /** The message of a failure at that site, without the values of parameters. */
  conceal(message: string, site: number): string;
  /** A clause for each missing field that caused the failure at that site. `record` is as the failure left it. */
  missingFields(error: unknown, site: number, record: LogRecord): string[];
  /** A clause for each field that is read at that site, and into which a split has put an element. */
  splitFields(site: number): string[];
  /** The same rules, with the same resources, reporting to an observer. */
  observedBy(observer: Observer): CompiledRules;
}

/** Rule text to syntax tree to plan to JavaScript. Throws a `CompileError` with all of the text's mistakes. */
export function compileRules(
  text: string,
  fileName: string,
  context: Context<Declaration>,
  observer?: Observer,
  indent?: number,
): CompiledRules {
  const redactedText = lazy(() => concealSecrets(text, context.dialect));
  const diagnostics = new Diagnostics(text, fileName, redactedText, context.dialect.respell, indent);
  if (text.length > currentLimits().rule_size) {
    diagnostics.report("tooLarge", { start: 0, end: 0 }, limitError("rule_size", "the rule text").message);
    throw new CompileError(diagnostics.all);
  }
  const cells = new Cells();
  const parameters = new ParameterValues(text, context.params);
  const lowering = new Lowering(new ConstantFolder(diagnostics, cells, parameters), context);
  const { commentMarks, allowsAdjacentCalls } = context.dialect;
  const statements = parse(diagnostics, commentMarks, allowsAdjacentCalls);
  const steps = statements.map((statement) => lowering.step(statement));
  checkProgram(steps, lowering.resolution, diagnostics, context);
  if (text.includes("loglathe:")) silencing().applySilencers(diagnostics, statements, commentMarks);
  const found = diagnostics.all;
  if (found.some(({ severity }) => severity === "error")) throw new CompileError(found);

  const guards = steps.filter((step) => step.kind === "effect" && step.isGuard);
  const guard = guards.length > 0 ? generate(guards).entry : undefined;
  parameters.follow(statements, lowering.resolution);
  const missing = lazy(() => new MissingFields(steps, text));
  const split = lazy(() => new SplitFields(lowering.resolution, context));

  const instrumented = (observer: Observer) => {
    const reasons = observer.reason && new (reasoning().Reasoning)(lowering.resolution, diagnostics, parameters);
    return new (instrumentation().Instrumentation)(observer, lowering.origins, diagnostics, reasons).program(steps);
  };
  const observedBy = (observer: Observer | undefined): CompiledRules => {
    const { entry, sites, canWait } = generate(observer ? instrumented(observer) : steps);
    const locate = (index: number) => {
      const site = sites[index];
      return site && { ...diagnostics.position(site.span.start), label: site.label };
    };
    const conceal = (message: string, index: number) => parameters.concealInFailure(message, sites[index]?.span);
    const missingFields = (error: unknown, index: number, record: LogRecord) =>
      sites[index] ? missing().behind(error, sites[index], record) : [];
    return {
      text,
      entry,
      guard,
      canWait,
      cells,
      observer,
      warnings: found,
      locate,
      conceal,
      missingFields,
      splitFields: (index) => (sites[index] ? split().behind(sites[index]) : []),
      observedBy,
    };
  };
  return observedBy(observer);
}
