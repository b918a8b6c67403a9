import type { Value } from "../../values/value.js";
import type { Span } from "../diagnostics.js";

export type Comparison = "==" | "!=" | "<" | "<=" | ">" | ">=";

export interface Name {
  readonly kind: "name";
  readonly span: Span;
  readonly name: string;
}

export interface Call {
  readonly kind: "call";
  readonly span: Span;
  readonly callee: Name;
  readonly positional: readonly Node[];
  readonly keywords: readonly { readonly keyword: Name; readonly value: Node }[];
}

export type Node =
  | Name
  | Call
  | { readonly kind: "literal"; readonly span: Span; readonly value: Value }
  | { readonly kind: "list" | "tuple" | "and" | "or"; readonly span: Span; readonly items: readonly Node[] }
  | { readonly kind: "dict"; readonly span: Span; readonly entries: readonly (readonly [Node, Node])[] }
  | { readonly kind: "not"; readonly span: Span; readonly operand: Node }
  | { readonly kind: Comparison; readonly span: Span; readonly left: Node; readonly right: Node }
  /** Already reported. Its parts are kept, so that the mistakes inside them are found too. */
  | { readonly kind: "unsupported"; readonly span: Span; readonly parts: readonly Node[] };
