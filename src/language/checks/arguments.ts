import { Float, isDict, isInt, type Value } from "../../values/value.js";
import type { Binding } from "../binding.js";
import type { Context } from "../context.js";
import type { Bound, Declaration } from "../declaration.js";
import type { Span } from "../diagnostics.js";
import { isRepeated, type Parameter, step } from "../parameter.js";
import type { Expr, Step } from "../plan.js";
import { PARAMETER_REFERENCE } from "../secrets.js";
import type { Node } from "../syntax/tree.js";
import type { Argument, CheckedCall, Kind, Nested, Test } from "./behaviour.js";

/** What lowering has found out about the syntax tree. */
export interface Resolution {
  readonly values: Map<Node, Expr>;
  readonly calls: Map<Node, ResolvedCall | undefined>;
  /** Where each operation and each converted argument of the plan is written. */
  readonly nodes: Map<Step | Expr, Node>;
}

export interface ResolvedCall {
  readonly declaration: Declaration;
  readonly binding: Binding;
  readonly args: Readonly<Record<string, Bound>>;
}

/** Longer literals are not looked into, since the patterns of some checks take quadratic time. */
const LONGEST_TEXT = 2000;

class Inferred<T = unknown> implements Argument<T> {
  isGiven = true;
  kind: Kind | undefined = undefined;
  constant: Value | undefined = undefined;
  converted: T | undefined = undefined;
  text: string | undefined = undefined;
  field: string | undefined = undefined;
  call: CheckedCall | undefined = undefined;
  parts: readonly Argument[] = [];
  test: Test | undefined = undefined;
  operator: Argument["operator"] = undefined;

  constructor(readonly span: Span) {}

  map<U>(pick: (converted: T) => U | undefined): Argument<U> {
    const converted = this.converted === undefined ? undefined : pick(this.converted);
    return Object.assign(new Inferred<U>(this.span), this, { converted });
  }
}

/** Infers what each expression of the syntax tree can be, from its literals and from the declarations. */
export class Inference {
  private readonly known = new Map<Node, Inferred>();

  constructor(
    private readonly resolution: Resolution,
    private readonly context: Context,
  ) {}

  of(node: Node): Inferred {
    let inferred = this.known.get(node);
    if (!inferred) this.known.set(node, (inferred = this.infer(node)));
    return inferred;
  }

  private infer(node: Node): Inferred {
    const inferred = new Inferred(node.span);
    const text = node.kind === "literal" && typeof node.value === "string" ? node.value : undefined;
    const resolved = this.resolution.calls.get(node);
    if (resolved) this.call(inferred, resolved);
    else if (node.kind === "literal")
      inferred.text = text !== undefined && text.length <= LONGEST_TEXT ? text : undefined;
    else this.compound(inferred, node);

    const value = this.resolution.values.get(node);
    const isConfigured = inferred.call?.behaviour.readsParams || (text?.search(PARAMETER_REFERENCE) ?? -1) !== -1;
    if (value?.kind === "constant" && !isConfigured && inferred.parts.every(({ constant }) => constant !== undefined)) {
      inferred.constant = value.value as Value;
      inferred.kind = kindOf(inferred.constant) ?? inferred.kind;
    }
    if (text !== undefined) inferred.kind = "text";
    return inferred;
  }

  private compound(inferred: Inferred, node: Node): void {
    const parts = (inferred.parts = childrenOf(node).map((child) => this.of(child)));
    if (node.kind === "list" || node.kind === "tuple") inferred.kind = "list";
    if (node.kind === "dict") inferred.kind = "dict";
    if (node.kind !== "and" && node.kind !== "or" && node.kind !== "not") return;
    inferred.kind = "bool";
    inferred.operator = node.kind;
    inferred.test = { kind: node.kind, operands: parts.map(({ test }) => test) };
  }

  private call(inferred: Inferred, { declaration, binding, args: bounds }: ResolvedCall): void {
    const given: CheckedCall["given"][number][] = [];
    const argument = (parameter: Parameter<unknown>, node: Node | undefined, bound: Bound, isRepeated: boolean) => {
      if (parameter.type === step.type) return new Inferred(inferred.span);
      if (!node) return leftOut(inferred.span, parameter.default, bound as Expr);
      const each = this.of(node);
      const converted = bound as Expr;
      if (each.constant !== undefined && converted.kind === "constant") each.converted = converted.value;
      given.push({ parameter, argument: each, isRepeated });
      return each;
    };

    const own: Record<string, Nested> = {};
    for (const [name, parameter] of Object.entries(declaration.params)) {
      const [nodes, bound] = [binding.get(name), bounds[name]!];
      if (!isRepeated(parameter)) {
        own[name] = argument(parameter, nodes as Node | undefined, bound, false);
        continue;
      }
      const { members } = parameter;
      own[name] = (bound as Bound[]).map((group, position) => {
        const each = members.map(([, member], offset) => {
          const node = (nodes as Node[])[position * members.length + offset];
          return argument(member, node, members.length === 1 ? group : (group as Bound[])[offset]!, true);
        });
        return each.length === 1 ? each[0]! : each;
      });
    }

    const { behaviour, args } = this.unaliased(declaration, own, inferred.span);
    const { returns } = behaviour;
    const effects = behaviour.effects?.(args);
    inferred.call = { declaration, behaviour, span: inferred.span, args, given, effects };
    inferred.parts = given.map(({ argument }) => argument);
    inferred.test = behaviour.tests?.(args);
    if (returns === "field") inferred.field = inferred.parts[0]?.text;
    const kinds = typeof returns === "function" ? returns(args) : returns === "field" ? "text" : returns;
    inferred.kind = typeof kinds === "object" ? commonKind(kinds) : kinds;
  }

  /** An alias behaves as its target, under whose names the arguments are then known. */
  private unaliased(
    declaration: Declaration,
    own: Record<string, Nested>,
    span: Span,
  ): Pick<CheckedCall, "behaviour" | "args"> {
    if (!declaration.aliasOf) return { behaviour: declaration, args: own };
    const { target, ownNames, fixed } = declaration.aliasOf;
    const args: Record<string, Nested> = {};
    for (const [name, parameter] of Object.entries(target.params)) {
      const ownName = ownNames.get(name);
      if (ownName !== undefined) args[name] = own[ownName]!;
      else if (!isRepeated(parameter)) {
        const value = fixed[name] ?? parameter.default ?? null;
        args[name] = leftOut(span, value, { kind: "constant", value: parameter.convert(value, this.context) });
      }
    }
    return this.unaliased(target, args, span);
  }
}

function leftOut(span: Span, fallback: Value | undefined, bound: Expr): Argument {
  const argument = new Inferred(span);
  argument.isGiven = false;
  argument.constant = fallback;
  argument.converted = bound.kind === "constant" ? bound.value : undefined;
  return argument;
}

export function childrenOf(node: Node): readonly Node[] {
  if (node.kind === "not") return [node.operand];
  if (node.kind === "dict") return node.entries.flat();
  if ("left" in node) return [node.left, node.right];
  return "items" in node ? node.items : "parts" in node ? node.parts : [];
}

function commonKind(candidates: readonly Argument[]): Kind | undefined {
  const [first, ...others] = candidates.filter(({ constant }) => constant !== null);
  return others.every(({ kind }) => kind === first!.kind) ? first?.kind : undefined;
}

function kindOf(value: Value): Kind | undefined {
  if (typeof value === "string") return "text";
  if (typeof value === "boolean") return "bool";
  if (isInt(value) || value instanceof Float) return "number";
  if (value instanceof Uint8Array) return "bytes";
  return Array.isArray(value) ? "list" : isDict(value) ? "dict" : undefined;
}
