import type { Context } from "../context.js";
import type { Diagnostics, Span } from "../diagnostics.js";
import { INVALID } from "../folding.js";
import type { Step } from "../plan.js";
import type { Problem } from "../problems.js";
import { checkOrder } from "./argument-order.js";
import { Inference, type Resolution } from "./arguments.js";
import type { Advice, Argument, CheckedCall, Checker } from "./behaviour.js";
import { checkCondition, checkOperand } from "./conditions.js";
import type { Arm } from "./early-exits.js";
import { FieldFacts } from "./field-facts.js";
import { FieldFlow } from "./field-flow.js";
import { checkLiteral } from "./literals.js";
import { Masking } from "./masking.js";
import { checkValues, CONDITION } from "./values.js";
import { Vocabulary } from "./vocabulary.js";

const NUMERIC_NAME =
  /(?:^|[_.-])(?:[mun]s|sec(?:ond)?s?|millis|bytes|size|len(?:gth)?|count|total|status|port|duration|latency|elapsed|took|age|amount|price|cost|score|retries|attempts|num|qty|quantity|sent|received)$/i;

/** Warns of what compiles, but will not do what it seems to. It follows the plan, and changes nothing of it. */
export function checkProgram(
  steps: readonly Step[],
  resolution: Resolution,
  diagnostics: Diagnostics,
  context: Context,
): void {
  if (diagnostics.text.trim() !== "") return new ProgramChecker(resolution, diagnostics, context).check(steps);
  const message = "the rules are empty, so every record passes unchanged";
  diagnostics.report("emptyRules", { start: 0, end: 0 }, message, "where that is meant, write a comment");
}

class ProgramChecker implements Checker {
  private readonly inference: Inference;
  private readonly vocabulary = new Vocabulary(this);
  private readonly flow = new FieldFlow(this, this.vocabulary);
  private readonly masking = new Masking(this, this.vocabulary);
  private facts = new FieldFacts();
  /** The operation after which nothing more runs on a record, while the checker is past it. */
  private end: Span | undefined;
  /** Those in which the checker is, from the outermost. */
  private arms: readonly Arm[] = [];
  private warningCount = 0;
  private readonly checked = new Set<Argument>();

  constructor(
    private readonly resolution: Resolution,
    private readonly diagnostics: Diagnostics,
    readonly context: Context,
  ) {
    this.inference = new Inference(resolution, context);
  }

  check(statements: readonly Step[]): void {
    const errors = this.diagnostics.errorSpans.map(({ start }) => start).sort((one, other) => other - one);
    for (const statement of statements) {
      const { span } = this.resolution.nodes.get(statement)!;
      // A statement that does not parse is not among these, and may have done anything.
      for (; (errors.at(-1) ?? Infinity) < span.start; errors.pop()) this.flow.forget(this.facts);
      this.step(statement, undefined, true);
    }
    this.vocabulary.finish();
    this.masking.finish();
  }

  warn(problem: Problem, { span }: { span: Span }, message: string, advice: string | Advice): void {
    const {
      write,
      over = { span },
      hint = `write ${write}`,
    }: Advice = typeof advice === "string" ? { hint: advice } : advice;
    this.warningCount++;
    this.diagnostics.warn(
      problem,
      span,
      message,
      hint,
      write === undefined ? undefined : { span: over.span, text: write },
    );
  }

  source({ span }: { span: Span }): string {
    return this.diagnostics.source(span);
  }

  isSpelt(pattern: RegExp, { span }: Argument): boolean {
    return pattern.test(this.diagnostics.text.slice(span.start, span.end));
  }

  readsNumber({ field }: Argument): boolean {
    return field !== undefined && (this.facts.of(field).isNumber ?? NUMERIC_NAME.test(field));
  }

  /** `outer` is the written operation of which the step is a part. */
  private step(step: Step, outer: Argument | undefined, isStatement = false): void {
    const node = this.resolution.nodes.get(step);
    const operation = node ? this.inference.of(node) : outer!;
    if (node && this.end) {
      const message = `this never runs: nothing runs on a record after ${this.source({ span: this.end }).split("(")[0]}`;
      this.warn("unreachable", node, message, "move it up, or put the step before it under e_if");
      // What follows is checked as if it ran, and not reported line by line.
      this.end = undefined;
    }
    this.perform(step, operation, node !== undefined && node.kind !== "name", isStatement);
    // A condition with an error in it is not in the plan, and a warning may tell that error's cause.
    if (node && operation.call) this.parts(operation, undefined);
  }

  private perform(step: Step, operation: Argument, isWrittenCall: boolean, isStatement: boolean): void {
    switch (step.kind) {
      case "sequence":
        // A call that could not be resolved.
        if (isWrittenCall && !operation.call) this.flow.forget(this.facts);
        return step.steps.forEach((inner) => this.step(inner, operation));
      case "branch":
        if (isWrittenCall) operation.call?.behaviour.check?.(operation.call.args, this, operation.call);
        return this.branch(step, operation);
      case "drop":
        this.end = operation.span;
        return;
      default:
        this.value(operation);
        this.masking.observeOperation(operation.call!, isStatement, this.arms);
        if (step.kind === "emit") this.masking.observeExit(operation.span, this.arms, this.facts);
        return this.flow.apply(operation.call!, this.facts);
    }
  }

  private branch({ arms, otherwise }: Extract<Step, { kind: "branch" }>, operation: Argument): void {
    const outcomes: FieldFacts[] = [];
    let end: Span | undefined;
    const outer = this.arms;
    const run = (step: Step, facts: FieldFacts, condition?: Argument) => {
      this.arms = [...outer, { condition }];
      this.facts = facts;
      this.flow.conditionally(() => this.step(step, operation));
      this.arms = outer;
      if (this.end) end = this.end;
      else outcomes.push(this.facts);
      this.end = undefined;
    };

    let rest: FieldFacts | undefined = this.facts;
    for (const [expr, step] of arms) {
      const node = expr === INVALID ? undefined : this.resolution.nodes.get(expr);
      const condition = node && this.inference.of(node);
      if (!rest) {
        this.warn(
          "unreachable",
          condition ?? operation,
          "this is never tried: a condition before it is True",
          "move it up",
        );
        break;
      }
      this.facts = rest;
      // Only a plain `True` counts. A condition that is constant by mistake has its own warning.
      const isAlways: boolean = condition
        ? condition.constant === true && !condition.call
        : expr.kind === "constant" && expr.value === true;
      if (condition) this.condition(condition, operation.call!);
      run(step, rest.where(condition?.test, true, condition?.span) ?? rest.copy(), condition);
      if (isAlways) rest = undefined;
      else if (condition?.test) rest = rest.where(condition.test, false, condition.span) ?? rest;
    }
    if (rest) run(otherwise, rest);
    if (outcomes.length === 0) this.end = end;
    else this.facts = outcomes.reduce((one, other) => one.merge(other));
  }

  private condition(condition: Argument, owner: CheckedCall): void {
    const earlier = this.warningCount;
    this.value(condition, CONDITION);
    if (this.warningCount === earlier) checkCondition(condition, owner, this.facts, this);
  }

  /** `target` is the field that gets the value, or one that is computed from it. */
  private value(value: Argument, target?: string): void {
    if (this.checked.has(value)) return;
    this.checked.add(value);
    this.parts(value, target);
    const { call, parts, operator } = value;
    if (operator) for (const part of parts) checkOperand(part, value, this);
    if (!call) return checkLiteral(value, this);

    if (checkOrder(call, this)) return this.flow.forgetWrites();
    const { behaviour, args, given } = call;
    for (const { parameter, argument } of given) {
      if (parameter.isSecret) continue;
      if (parameter.type === "bool" && parameter.default === undefined) checkOperand(argument, value, this);
      parameter.check?.(argument, this, call);
    }
    behaviour.check?.(args, this, call);
    checkValues(value, target, this.vocabulary, this);
    this.masking.observeValue(value);
    this.flow.read(call, this.facts);
  }

  /** A credential is not looked at, so that no warning can quote it. */
  private parts({ call, parts }: Argument, target: string | undefined): void {
    const sets = call?.effects?.sets;
    const targets = sets && new Map(sets.map(([name, written]) => [written, name.text]));
    for (const [position, part] of parts.entries()) {
      if (!call?.given[position]!.parameter.isSecret) this.value(part, targets?.get(part) ?? target);
    }
  }
}
