import { lazy, lazyModule } from "../runtime/lazy.js";
import { dictKey, dictOf } from "../values/dict.js";
import { nearest } from "../values/nearest.js";
import { decodeUtf8, encodeUtf8 } from "../values/utf8.js";
import { type Dict, tuple, type Value } from "../values/value.js";
import { bind } from "./binding.js";
import type { Resolution } from "./checks/arguments.js";
import type { Context } from "./context.js";
import type { Bound, Declaration, Invocation } from "./declaration.js";
import type { Diagnostics, Span } from "./diagnostics.js";
import { INVALID, type ConstantFolder } from "./folding.js";
import type { Origins } from "./instrumentation.js";
import type * as Misuses from "./misuse.js";
import { isRepeated, type Parameter, type Repeated, step } from "./parameter.js";
import { COMPARISONS } from "./operators.js";
import { choice, constant, type Expr, firstOtherThan, NAMED_STEPS, NOTHING, type Step } from "./plan.js";
import { PARAMETER_REFERENCE } from "./secrets.js";
import type { Call, Name, Node } from "./syntax/tree.js";
import { anything, flag } from "./types.js";

const misuses = lazyModule<typeof Misuses>("./misuse.js", import.meta.url);

/** Turns the syntax tree into a plan: resolves names, binds and converts arguments, and reports what does not fit. */
export class Lowering {
  /** For the checker. */
  readonly resolution: Resolution = { values: new Map(), calls: new Map(), nodes: new Map() };
  /** For an observer. */
  readonly origins: Origins = new Map();
  private readonly diagnostics: Diagnostics;
  private readonly misuse = lazy(() => new (misuses().Misuse)(this.diagnostics, this.context.dialect));
  private readonly computedContext: Context;

  constructor(
    private readonly folder: ConstantFolder,
    private readonly context: Context<Declaration>,
  ) {
    this.diagnostics = folder.diagnostics;
    this.computedContext = { ...context, isComputed: true };
  }

  step(node: Node): Step {
    // A copy, because every `DROP` is one and the same step.
    const step = { ...this.operation(node) };
    this.resolution.nodes.set(step, node);
    return this.writtenAt(node.span, step);
  }

  private writtenAt<T extends Step | Expr>(span: Span, part: T): T {
    this.origins.set(part, span);
    return part;
  }

  private operation(node: Node): Step {
    if (node.kind === "name") {
      const named = NAMED_STEPS.get(node.name);
      if (named) return named;
      if (!this.context.dialect.constants.has(node.name)) return (this.misuse().unknownName(node, undefined), NOTHING);
    }
    if (node.kind === "call") {
      const declaration = this.resolve(node);
      const invocation = declaration && this.invoke(node, declaration);
      if (declaration?.kind === "operation") return invocation ? declaration.lower(invocation) : NOTHING;
      if (declaration) this.misuse().valueForOperation(node, declaration);
    } else if ("items" in node && node.items.length > 0 && node.items.every((item) => this.isOperation(item))) {
      node.items.forEach((item) => this.step(item));
      this.misuse().severalOperations(node.span, node.items);
    } else if (this.value(node) !== INVALID) {
      this.misuse().valueForOperation(node);
    }
    return NOTHING;
  }

  private isOperation(node: Node): boolean {
    if (node.kind === "name") return NAMED_STEPS.has(node.name);
    return node.kind === "call" && this.context.dialect.find(node.callee.name)?.kind === "operation";
  }

  private value(node: Node, role?: Misuses.NameRole): Expr {
    const value = node.kind === "name" ? this.name(node, role) : this.computed(node);
    this.resolution.values.set(node, value);
    return value;
  }

  private computed(node: Exclude<Node, Name>): Expr {
    switch (node.kind) {
      case "literal":
        return constant(this.substitute(node.value, node.span));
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
    return this.writtenAt(node.span, this.convert(this.value(node, "field"), flag, node.span, "a condition"));
  }

  /** The dialect's own `op_*` function where it has one, since CLS compares text as numbers. */
  private comparison(node: Extract<Node, { left: Node }>): Expr {
    const { kind, left, right, span } = node;
    const { functionName, test } = COMPARISONS[kind];
    if (!this.context.dialect.find(functionName))
      return this.apply(test, [this.value(left), this.value(right)], span, kind);
    const callee = { kind: "name", name: functionName, span } as const;
    const call = { kind: "call", callee, positional: [left, right], keywords: [], span } as const;
    const value = this.call(call);
    this.resolution.calls.set(node, this.resolution.calls.get(call));
    return value;
  }

  private apply(callee: (...args: never[]) => Value, args: Expr[], span: Span, label: string): Expr {
    return this.folder.call(constant(callee), args, { span, label });
  }

  private name(node: Name, role: Misuses.NameRole): Expr {
    const value = this.context.dialect.constants.get(node.name);
    if (value !== undefined) return constant(value);
    if (NAMED_STEPS.has(node.name)) this.misuse().operationForValue(node);
    else this.misuse().unknownName(node, role);
    return INVALID;
  }

  private call(node: Call): Expr {
    const declaration = this.resolve(node);
    const invocation = declaration && this.invoke(node, declaration);
    if (declaration?.kind === "operation") return (this.misuse().operationForValue(node.callee), INVALID);
    return invocation ? declaration.lower(invocation) : INVALID;
  }

  private resolve(call: Call): Declaration | undefined {
    const declaration = this.context.dialect.find(call.callee.name);
    if (declaration) return declaration;
    this.misuse().unknownFunction(call.callee);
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
    this.resolution.calls.set(call, { declaration, binding, args });
    const site = { span: call.span, label: declaration.name };
    return { args, call, site, folder: this.folder, context: this.context };
  }

  private repeated(call: Call, name: string, { members }: Repeated<unknown>, nodes: Node[]): Bound[] {
    const groups: Bound[] = [];
    for (let first = 0; first < nodes.length; first += members.length) {
      const lacksCondition = first > 0 && members[1]?.[1].type === step.type && this.isOperation(nodes[first]!);
      const group = members.map(([member, parameter], offset) =>
        lacksCondition && offset === 0
          ? this.surplusOperation(call, nodes[first]!)
          : this.argument(call, member || name, parameter, nodes[first + offset]),
      );
      groups.push(group.length === 1 ? group[0]! : group);
    }
    return groups;
  }

  private surplusOperation(call: Call, node: Node): Expr {
    this.step(node);
    this.misuse().operationForCondition(call, node);
    return INVALID;
  }

  private argument(call: Call, name: string, parameter: Parameter<unknown>, node: Node | undefined): Bound {
    if (parameter.type === step.type) return !node || this.isNone(node, parameter) ? null : this.step(node);
    const role = parameter.isChecked ? "text" : node === call.positional[0] ? "field" : undefined;
    const given = node ? this.value(node, role) : constant(parameter.default);
    const value = (parameter.takesSpan && given.kind === "call" && given.asSpan) || given;
    const { span } = node ?? call;
    const converted = this.convert(value, parameter, span, `${call.callee.name}(${name})`);
    if (node) this.resolution.nodes.set(converted, node);
    return this.writtenAt(span, converted);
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
      if (this.isOperation(node)) this.step(node);
      else this.value(node);
    }
  }

  private substitute(value: Value, span: Span): Value {
    if (value instanceof Uint8Array) return encodeUtf8(this.substitute(decodeUtf8(value), span) as string);
    if (typeof value !== "string") return value;
    const { params } = this.context;
    return value.replace(PARAMETER_REFERENCE, (reference, name: string) => {
      if (params.has(name)) return params.get(name)!;
      const meant = nearest(name, params.keys());
      const hint = meant ? `did you mean ${meant}?` : adviceOnParameter(name);
      const text = meant && this.diagnostics.source(span).replaceAll(reference, `\${${meant}}`);
      this.diagnostics.report(
        "unknownParameter",
        span,
        `no parameter defines ${reference}`,
        hint,
        text ? { span, text } : undefined,
      );
      return reference;
    });
  }
}

function toDict(entries: [Value, Value][]): Dict {
  return dictOf(entries.map(([key, value]) => [dictKey(key), value]));
}

/** A name in capitals is that of an environment variable, and any other that of a field. */
function adviceOnParameter(name: string): string {
  if (/[a-z]/.test(name)) return `it stays as it is written; a field is read with v("${name}")`;
  const [setting, flag] = [`params: { ${name}: "\${${name}}" }`, `--param ${name}="$${name}"`];
  return `rules do not read the environment: pass it with ${setting} in a configuration, or with ${flag}`;
}
