import { ANY_CHARACTER, type Range } from "./sets.js";
import { canBeEmpty, childrenOf, type Node } from "./tree.js";

// What can be known of a pattern beforehand, to spare the backtracker attempts that must fail.

const BRACKETS = [0x5b, 0x7b].map((codePoint): Range => [codePoint, codePoint]);
const OPENING_BRACKET: Node = { kind: "set", set: { ranges: BRACKETS, properties: [], isNegated: false } };

/** Sets of which one holds the first character of any match that is not empty. */
export function firstSets(node: Node): Node[] {
  switch (node.kind) {
    case "set":
      return [node];
    case "json":
      return [OPENING_BRACKET];
    case "reference":
      return [{ kind: "set", set: ANY_CHARACTER }];
    case "look":
      return [];
    case "sequence": {
      const required = node.items.findIndex((item) => !canBeEmpty(item));
      return (required === -1 ? node.items : node.items.slice(0, required + 1)).flatMap(firstSets);
    }
    default:
      return childrenOf(node).flatMap(firstSets);
  }
}

/** Whether the node may match nothing in a place where it could also match something, as `a*?` and `|a` do. */
export function mayPreferEmpty(node: Node): boolean {
  if (node.kind === "reference" || node.kind === "conditional") return true;
  if (node.kind === "repeat" && (node.isLazy || canBeEmpty(node.body))) return true;
  if (node.kind === "alternation" && node.items.slice(0, -1).some(canBeEmpty)) return true;
  return childrenOf(node).some(mayPreferEmpty);
}
