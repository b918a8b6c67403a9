import { RuleError } from "../../../runtime/errors.js";
import { ANY_CHARACTER } from "../sets.js";
import { canBeEmpty, groupsIn, isReversible, type Look, type Node, type Repeat, widthOf } from "../tree.js";
import { linkAnchor, linkBoundary } from "./assertions.js";
import { type Choice, type End, FAIL, groupBits, type Instruction, LARGEST_SIZE } from "./instructions.js";

/** Turns trees into instructions. */
export class Linker {
  /** The groups that conditionals ask about. */
  testedGroups = 0n;
  /** For each group inside a look-around, the outermost such look-around. */
  readonly looksByGroup = new Map<number, Look>();
  private readonly lookBodies = new Map<Node, { first: Instruction; end: End }>();
  private size = 0;

  /**
   * @param longestText No text is longer, so a count beyond it need not be written out.
   * @param isReversed Whether the instructions read from right to left, as those of a look-behind do.
   */
  constructor(
    readonly longestText: number,
    readonly isReversed: boolean,
  ) {}

  /** The instruction that matches `node` and goes on to `next`. */
  link(node: Node, next: Instruction, scope: End): Instruction {
    if (++this.size > LARGEST_SIZE) throw tooLarge();
    switch (node.kind) {
      case "set":
        return { kind: "character", set: node.set, next };
      case "anchor":
        return linkAnchor(node.anchor, next);
      case "boundary":
        return linkBoundary(node.isNegated, node.isAscii, next);
      case "sequence": {
        const lastFirst = this.isReversed ? node.items : [...node.items].reverse();
        return lastFirst.reduce((after, item) => this.link(item, after, scope), next);
      }
      case "alternation": {
        const branches = node.items.map((item) => this.link(item, next, scope));
        return branches.reduceRight((other, preferred) => ({ kind: "choice", preferred, other, scope }));
      }
      case "group": {
        const close: Instruction = { kind: "save", register: 2 * node.number + 1, next };
        return { kind: "save", register: 2 * node.number, next: this.link(node.body, close, scope) };
      }
      case "atomic": {
        const end: End = { kind: "end", next };
        return this.link(node.body, end, end);
      }
      case "look":
        return this.look(node, next);
      case "repeat":
        return this.repeat(node, next, scope);
      case "conditional": {
        const groups = groupBits(node.groups);
        this.testedGroups |= groups;
        const [yes, no] = node.items;
        return { kind: "conditional", groups, yes: this.link(yes, next, scope), no: this.link(no, next, scope) };
      }
      case "reference":
      case "json":
        throw new TypeError(`an automaton has no ${node.kind}`);
    }
  }

  /** The instructions of a look-around that reads in this linker's direction. */
  lookBody(body: Node): { first: Instruction; end: End } {
    let linked = this.lookBodies.get(body);
    if (!linked) {
      const end: End = { kind: "end", next: FAIL };
      linked = { first: this.link(this.isReversed ? reversible(body) : body, end, end), end };
      this.lookBodies.set(body, linked);
    }
    return linked;
  }

  /** For a group inside, it only saves where the look-around last set it. The group's text is found afterwards. */
  private look(look: Look, next: Instruction): Instruction {
    const { body, isBehind } = look;
    if (look.isNegated) return { kind: "look", question: { body, isBehind }, yes: FAIL, no: next };
    const yes = groupsIn(body).reduce((after, group): Instruction => {
      this.looksByGroup.set(group, look);
      const save: Instruction = { kind: "save", register: 2 * group + 1, next: after };
      return { kind: "look", question: { body, isBehind, group }, yes: save, no: after };
    }, next);
    return { kind: "look", question: { body, isBehind }, yes, no: FAIL };
  }

  private repeat({ min, max, isLazy, body }: Repeat, exit: Instruction, scope: End): Instruction {
    const mayBeEmpty = canBeEmpty(body);
    if (min > this.longestText && !mayBeEmpty) return FAIL;

    /** Without `next`, the round leads back to this choice. */
    const optionalRound = (next?: Instruction): Choice => {
      const choice: Choice = { kind: "choice", preferred: exit, other: exit, scope };
      next ??= choice;
      choice[isLazy ? "other" : "preferred"] = mayBeEmpty
        ? { kind: "roundStart", next: this.link(body, { kind: "roundEnd", next, exit }, scope) }
        : this.link(body, next, scope);
      return choice;
    };

    let first = exit;
    if (max - min > this.longestText) first = optionalRound();
    else for (let round = min; round < max; round++) first = optionalRound(first);
    for (let round = 0; round < min; round++) first = this.link(body, first, scope);
    return first;
  }
}

/** Where the direction matters, a look-behind has a fixed width: it steps back by that, and looks ahead. */
function reversible(body: Node): Node {
  if (isReversible(body)) return body;
  const [width] = widthOf(body);
  const ahead: Node = { kind: "look", isBehind: false, isNegated: false, body };
  const any: Node = { kind: "set", set: ANY_CHARACTER };
  return { kind: "sequence", items: [ahead, { kind: "repeat", min: width, max: width, isLazy: false, body: any }] };
}

export function tooLarge(): RuleError {
  return new RuleError("the pattern is too large", undefined, "limit");
}
