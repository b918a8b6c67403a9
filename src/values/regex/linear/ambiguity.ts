import { hasCode } from "../../../runtime/errors.js";
import { childrenOf, type Node, type Repeat } from "../tree.js";
import { hasTwoWays } from "./two-ways.js";

/** Fewer rounds than this multiply too little to be called exponential. */
const MANY_ROUNDS = 9;

/**
 * Whether backtracking can take exponential time: some repeat matches one text in two ways, and what follows it can
 * fail. A wrong "yes" costs some speed, and a wrong "no" costs one overrun.
 */
export function isExponential(node: Node, canRestFail: boolean): boolean {
  switch (node.kind) {
    case "sequence": {
      const lastToFail = node.items.findLastIndex(canFail);
      return node.items.some((item, index) => isExponential(item, canRestFail || index < lastToFail));
    }
    case "repeat": {
      const isRetried = canRestFail || node.min > 1;
      return isExponential(node.body, isRetried) || (isRetried && node.max >= MANY_ROUNDS && isAmbiguous(node));
    }
    case "atomic":
      return isExponential(node.body, false);
    case "look":
      return isExponential(node.body, node.isBehind);
    default:
      return childrenOf(node).some((child) => isExponential(child, canRestFail));
  }
}

function canFail(node: Node): boolean {
  switch (node.kind) {
    case "repeat":
      return node.min > 0 && canFail(node.body);
    case "alternation":
      return node.items.every(canFail);
    case "sequence":
    case "group":
    case "atomic":
      return childrenOf(node).some(canFail);
    default:
      return true;
  }
}

function isAmbiguous(repeat: Repeat): boolean {
  try {
    return hasChoice(repeat.body) && hasTwoWays({ ...repeat, min: 0, max: Infinity });
  } catch (error) {
    if (hasCode(error, "limit")) return false;
    throw error;
  }
}

function hasChoice(node: Node): boolean {
  if (node.kind === "atomic" || node.kind === "look") return false;
  if (node.kind === "alternation" || (node.kind === "repeat" && node.min < node.max)) return true;
  return childrenOf(node).some(hasChoice);
}
