import { dictKey, dictOf } from "../values/dict.js";
import { didYouMean } from "../values/nearest.js";
import { decodeUtf8, encodeUtf8 } from "../values/utf8.js";
import { type Dict, tuple, type Value } from "../values/value.js";
import { bind } from "./binding.js";
import type { Context } from "./context.js";
import type { Bound, Declaration, Invocation } from "./declaration.js";
import type { Diagnostics, Span } from "./diagnostics.js";
import { INVALID, type ConstantFolder } from "./folding.js";
import type { Origins } from "./instrumentation.js";
import { isRepeated, type Parameter, type Repeated, step } from "./parameter.js";
import { COMPARISONS } from "./operators.js";
import { choice, constant, DROP, type Expr, firstOtherThan, NOTHING, sequence, type Step } from "./plan.js";
import type { Call, Name, Node } from "./syntax/tree.js";
import { anything, flag } from "./types.js";

const NAMED_STEPS = new Map([
  ["DROP", DROP],
  ["KEEP", NOTHING],
]);
const PARAMETER_REFERENCE = /\$\{([A-Za-z_][\w.-]*)\}/g;

/** Turns the syntax tree into a plan: resolves names, binds and converts arguments, and reports what does not fit. */
export class Lowering {
  private readonly diagnostics: Diagnostics;
  private readonly computedContext: Context;

  constructor(
    private readonly folder: ConstantFolder,
    private readonly context: Context,
    private readonly origins?: Origins,
  ) {
    this.diagnostics = folder.diagnostics;
    this.computedContext = { ...context, isComputed: true };
  }

  step(node: Node): Step {
    const step = this.operation(node);
    // Wrapped, because every `DROP` is one and the same step.
    return this.origins ? this.writtenAt(node.span, sequence([step])) : step;
  }

  private writtenAt<T extends Step | Expr>(span: Span, part: T): T {
    this.origins?.set(part, span);
    return part;
  }

  private operation(node: Node): Step {
    if (node.kind === "name") {
      const named = NAMED_STEPS.get(node.name);
      if (named) return named;
      if (!this.context.dialect.constants.has(node.name)) return (this.unknownName(node), NOTHING);
    }
    if (node.kind === "call") {
      const declaration = this.resolve(node);
      const invocation = declaration && this.invoke(node, declaration);
      if (!declaration) return NOTHING;
      if (declaration.kind === "operation") return invocation ? declaration.lower(invocation) : NOTHING;
    } else if (this.value(node) === INVALID) {
      return NOTHING;
    }
    const subject = node.kind === "call" ? `${node.callee.name} gives a value` : "this is a value";
    this.diagnostics.report(
      "misplaced",
      node.span,
      `${subject}, but an operation is needed here`,
      "write it to a field, or use it as a condition",
    );
    return NOTHING;
  }

  private value(node: Node): Expr {
    switch (node.kind) {
      case "literal":
        return constant(this.substitute(node.value, node.span));
      case "name":
        return this.name(node);
      case "call":
        return this.call(node);
      case "list":
        return this.values(node.items);
      case "tuple":
        return this.apply(tuple, [this.values(node.items)], node.span, "a tuple");
      case "dict":
        return this.apply(
          toDict,
          [this.folder.array(node.entries.map((entry) => this.values(entry)))],
          node.span,
          "a dict",
        );
      case "not":
        return choice(this.condition(node.operand), constant(false), constant(true));
      case "and":
      case "or":
        return firstOtherThan(
          node.kind === "and",
          node.items.map((item) => this.condition(item)),
        );
      case "unsupported":
        node.parts.forEach((part) => this.value(part));
        return INVALID;
      default:
        return this.comparison(node);
    }
  }

  private values(nodes: readonly Node[]): Expr {
    return this.folder.array(nodes.map((node) => this.value(node)));
  }

  private condition(node: Node): Expr {
    return this.writtenAt(node.span, this.convert(this.value(node), flag, node.span, "a condition"));
  }

  /** The dialect's own `op_*` function where it has one, since CLS compares text as numbers. */
  private comparison({ kind, left, right, span }: Extract<Node, { left: Node }>): Expr {
    const { functionName, test } = COMPARISONS[kind];
    if (!this.context.dialect.find(functionName))
      return this.apply(test, [this.value(left), this.value(right)], span, kind);
    return this.call({
      kind: "call",
      callee: { kind: "name", name: functionName, span },
      positional: [left, right],
      keywords: [],
      span,
    });
  }

  private apply(callee: (...args: never[]) => Value, args: Expr[], span: Span, label: string): Expr {
    return this.folder.call(constant(callee), args, { span, label });
  }

  private name(node: Name): Expr {
    const value = this.context.dialect.constants.get(node.name);
    if (value !== undefined) return constant(value);
    return NAMED_STEPS.has(node.name) ? this.misplacedOperation(node) : this.unknownName(node);
  }

  private call(node: Call): Expr {
    const declaration = this.resolve(node);
    const invocation = declaration && this.invoke(node, declaration);
    if (declaration?.kind === "operation") return this.misplacedOperation(node.callee);
    return invocation ? declaration.lower(invocation) : INVALID;
  }

  private resolve(call: Call): Declaration | undefined {
    const { dialect } = this.context;
    const { name, span } = call.callee;
    const declaration = dialect.find(name);
    if (declaration) return declaration;
    const explanation = dialect.explainMissing(name);
    const hint = explanation?.hint ?? didYouMean(name, dialect.functions.keys());
    this.diagnostics.report("unknownFunction", span, explanation?.message ?? `unknown function ${name}`, hint);
    this.checkArguments(call);
    return undefined;
  }

  private invoke(call: Call, declaration: Declaration): Invocation | undefined {
    const binding = bind(call, declaration, this.diagnostics);
    if (!binding) return void this.checkArguments(call);
    const args: Record<string, Bound> = {};
    for (const [name, parameter] of Object.entries(declaration.params)) {
      const given = binding.get(name);
      args[name] = isRepeated(parameter)
        ? this.repeated(call, name, parameter, given as Node[])
        : this.argument(call, name, parameter, given as Node | undefined);
    }
    const site = { span: call.span, label: declaration.name };
    return { args, call, site, folder: this.folder, context: this.context };
  }

  private repeated(call: Call, name: string, { members }: Repeated<unknown>, nodes: Node[]): Bound[] {
    const groups: Bound[] = [];
    for (let first = 0; first < nodes.length; first += members.length) {
      const group = members.map(([member, parameter], offset) =>
        this.argument(call, member || name, parameter, nodes[first + offset]),
      );
      groups.push(group.length === 1 ? group[0]! : group);
    }
    return groups;
  }

  private argument(call: Call, name: string, parameter: Parameter<unknown>, node: Node | undefined): Bound {
    if (parameter.type === step.type) return !node || this.isNone(node, parameter) ? null : this.step(node);
    const value = node ? this.value(node) : constant(parameter.default);
    const { span } = node ?? call;
    return this.writtenAt(span, this.convert(value, parameter, span, `${call.callee.name}(${name})`));
  }

  private isNone(node: Node, parameter: Parameter<unknown>): boolean {
    return parameter.default === null && node.kind === "name" && this.context.dialect.constants.get(node.name) === null;
  }

  private convert(value: Expr, parameter: Parameter<unknown>, span: Span, label: string): Expr {
    if (parameter.convert === anything.convert) return value;
    const context = value.kind === "constant" ? this.context : this.computedContext;
    const [callee, args, site] = [constant(parameter.convert), [value, constant(context)], { span, label }];
    return parameter.isChecked ? this.folder.check(callee, args, site) : this.folder.call(callee, args, site);
  }

  /** Finds the mistakes inside the arguments of a call that is itself mistaken. */
  private checkArguments({ positional, keywords }: Call): void {
    for (const node of [...positional, ...keywords.map(({ value }) => value)]) {
      const isOperation = node.kind === "call" && this.context.dialect.find(node.callee.name)?.kind === "operation";
      if (isOperation || (node.kind === "name" && NAMED_STEPS.has(node.name))) this.step(node);
      else this.value(node);
    }
  }

  private substitute(value: Value, span: Span): Value {
    if (value instanceof Uint8Array) return encodeUtf8(this.substitute(decodeUtf8(value), span) as string);
    if (typeof value !== "string") return value;
    const { params } = this.context;
    return value.replace(PARAMETER_REFERENCE, (reference, name: string) => {
      if (params.has(name)) return params.get(name)!;
      const hint = didYouMean(name, params.keys()) ?? "it stays as it is written";
      this.diagnostics.report("unknownParameter", span, `no parameter defines ${reference}`, hint);
      return reference;
    });
  }

  private unknownName({ name, span }: Name): Expr {
    const { constants, functions } = this.context.dialect;
    const hint = functions.has(name)
      ? `call it: ${name}(…)`
      : (didYouMean(name, [...constants.keys(), ...NAMED_STEPS.keys()]) ??
        `text needs quotes, "${name}", and a field is read with v("${name}")`);
    this.diagnostics.report("unknownName", span, `unknown name ${name}`, hint);
    return INVALID;
  }

  private misplacedOperation({ name, span }: Name): Expr {
    this.diagnostics.report("misplaced", span, `${name} is an operation, but a value is needed here`);
    return INVALID;
  }
}

function toDict(entries: [Value, Value][]): Dict {
  return dictOf(entries.map(([key, value]) => [dictKey(key), value]));
}
