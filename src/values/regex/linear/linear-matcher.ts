import { hasCode } from "../../../runtime/errors.js";
import { childrenOf, isReversible, type Node, type Tree, widthOf } from "../tree.js";
import { Program } from "./program.js";
import { LinearSearch } from "./search.js";

const END_OF_TEXT: Node = { kind: "anchor", anchor: "end" };
const SHORTEST_TEXT_LIMIT = 128;

/** Whether an automaton can stand for the node: not where it depends on what a group holds, or on nested brackets. */
export function canBeLinear(node: Node, isInLook = false): boolean {
  if (node.kind === "reference" || node.kind === "json" || (node.kind === "conditional" && isInLook)) return false;
  return childrenOf(node).every((child) => canBeLinear(child, isInLook || node.kind === "look"));
}

/** Gives Python's results in time that is proportional to the length of the text. */
export class LinearMatcher {
  private readonly largestCount: number;
  /** By the longest text that each is for, and null where it would be too large. */
  private readonly programs = new Map<number, Program | null>();
  private readonly wholePrograms = new Map<number, Program | null>();

  constructor(private readonly tree: Tree) {
    this.largestCount = largestCount(tree.root);
  }

  /** Reads the text, so ask once for all its matches. Undefined where the counted repeats are too large to write out. */
  searchIn(text: string, isWhole: boolean): LinearSearch | undefined {
    const program = this.programFor(text.length, isWhole);
    return program ? new LinearSearch(program, this.tree.groupCount, text) : undefined;
  }

  programFor(length: number, isWhole: boolean): Program | null {
    // A count that no text can reach is as good as none, so short texts get a smaller program.
    let longestText = SHORTEST_TEXT_LIMIT;
    while (longestText < length && longestText < this.largestCount) longestText *= 2;
    const programs = isWhole ? this.wholePrograms : this.programs;
    let program = programs.get(longestText);
    if (program === undefined) programs.set(longestText, (program = this.compile(longestText, isWhole)));
    return program;
  }

  private compile(longestText: number, isWhole: boolean): Program | null {
    const { root } = this.tree;
    try {
      return new Program(isWhole ? { kind: "sequence", items: [root, END_OF_TEXT] } : root, longestText);
    } catch (error) {
      if (hasCode(error, "limit")) return null;
      throw error;
    }
  }
}

/** A look-behind's width counts too, since it may become a repeat. */
function largestCount(node: Node): number {
  let own = 0;
  if (node.kind === "repeat") own = node.max === Infinity ? node.min : node.max;
  if (node.kind === "look" && node.isBehind && !isReversible(node.body)) [own] = widthOf(node.body);
  return childrenOf(node).reduce((largest, child) => Math.max(largest, largestCount(child)), own);
}
