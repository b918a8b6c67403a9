import type { CharacterSet } from "./sets.js";

/** A parsed pattern. The flags are already applied, so a node means the same wherever it stands. */
export type Node =
  | { readonly kind: "set"; readonly set: CharacterSet }
  | { readonly kind: "anchor"; readonly anchor: Anchor }
  | { readonly kind: "boundary"; readonly isNegated: boolean; readonly isAscii: boolean }
  | { readonly kind: "sequence"; readonly items: readonly Node[] }
  | { readonly kind: "alternation"; readonly items: readonly Node[] }
  | { readonly kind: "group"; readonly number: number; readonly body: Node }
  | { readonly kind: "atomic"; readonly body: Node }
  | Look
  | Repeat
  | Reference
  | { readonly kind: "conditional"; readonly groups: readonly number[]; readonly items: readonly [Node, Node] }
  /** `(?&JSON)`: a JSON object or array, which no regular expression can describe. */
  | { readonly kind: "json" };

export type Anchor = "start" | "end" | "endOrLastNewline" | "lineStart" | "lineEnd";

export interface Look {
  readonly kind: "look";
  readonly isBehind: boolean;
  readonly isNegated: boolean;
  readonly body: Node;
}

export interface Repeat {
  readonly kind: "repeat";
  readonly min: number;
  readonly max: number;
  readonly isLazy: boolean;
  readonly body: Node;
}

export interface Reference {
  readonly kind: "reference";
  /** Several where a name is repeated. */
  readonly groups: readonly number[];
  readonly folding: Folding;
  readonly width: Width;
}

/** Which letters match in either case. */
export type Folding = "none" | "ascii" | "unicode";

/** The fewest and the most characters that a node can match. */
export type Width = readonly [min: number, max: number];

export interface Tree {
  readonly root: Node;
  readonly groupCount: number;
  readonly names: ReadonlyMap<string, readonly number[]>;
}

export function childrenOf(node: Node): readonly Node[] {
  if ("items" in node) return node.items;
  return "body" in node ? [node.body] : [];
}

/** The numbers of the groups that a match of the node can set. */
export function groupsIn(node: Node): number[] {
  if (node.kind === "look" && node.isNegated) return [];
  const inside = childrenOf(node).flatMap(groupsIn);
  return node.kind === "group" ? [node.number, ...inside] : inside;
}

export function widthOf(node: Node): Width {
  switch (node.kind) {
    case "set":
      return [1, 1];
    case "json":
      return [2, Infinity];
    case "anchor":
    case "boundary":
    case "look":
      return [0, 0];
    case "reference":
      return node.width;
    case "group":
    case "atomic":
      return widthOf(node.body);
    case "sequence":
      return node.items.map(widthOf).reduce((sum, [min, max]) => [sum[0] + min, sum[1] + max], [0, 0]);
    case "alternation":
    case "conditional":
      return node.items.map(widthOf).reduce(eitherWidth);
    case "repeat": {
      const [min, max] = widthOf(node.body);
      return [times(min, node.min), times(max, node.max)];
    }
  }
}

export function eitherWidth(one: Width, other: Width): Width {
  return [Math.min(one[0], other[0]), Math.max(one[1], other[1])];
}

export function canBeEmpty(node: Node): boolean {
  return widthOf(node)[0] === 0;
}

const DIRECTED = new Set<Node["kind"]>(["group", "atomic", "reference", "conditional", "json"]);

/** Whether it makes no difference that V8 reads a look-behind from right to left. */
export function isReversible(node: Node): boolean {
  return !DIRECTED.has(node.kind) && childrenOf(node).every(isReversible);
}

function times(width: number, count: number): number {
  return width === 0 || count === 0 ? 0 : width * count;
}
