import { cached } from "../../runtime/cache.js";
import { lowerCase } from "./folding.js";
import { ACCEPT, Machine, type Step, UNSET } from "./machine.js";
import { advance, type Ending, type Match, type Matcher, type Placement, retreat } from "./matcher.js";
import { Expressions } from "./native.js";
import { firstSets } from "./shortcuts.js";
import { translate } from "./translate.js";
import {
  canBeEmpty,
  isReversible,
  type Look,
  type Node,
  type Reference,
  type Repeat,
  type Tree,
  widthOf,
} from "./tree.js";

const ENDINGS: Readonly<Record<Ending, Step>> = {
  anywhere: ACCEPT,
  start: ACCEPT,
  whole: ({ position, text }) => (position === text.length ? ACCEPT : undefined),
  nonEmpty: ({ position, start }) => (position > start ? ACCEPT : undefined),
};

/** Matches as CPython does, step by step, for the few patterns that do not suit V8. */
export class Backtracker implements Matcher {
  private readonly programs: Partial<Record<Ending, Program>> = {};

  constructor(private readonly tree: Tree) {}

  find(text: string, from: number, ending: Ending): Match | null {
    const program = (this.programs[ending] ??= new Program(this.tree, ENDINGS[ending]));
    const machine = new Machine(text, program.registerCount);
    for (let start = from; start <= text.length; start = advance(text, start)) {
      if (ending === "anywhere" && program.firstCharacter) {
        const candidate = program.firstCharacter.find(text, start, "anywhere");
        if (!candidate) break;
        start = candidate.index;
      }
      machine.start = machine.position = start;
      if (machine.run(program.first)) {
        const groups = Array.from({ length: this.tree.groupCount }, (_, index) => captured(machine, index + 1));
        return Object.assign([text.slice(start, machine.position), ...groups] as [string], { index: start });
      }
      if (ending !== "anywhere") break;
    }
    return null;
  }

  test(text: string, placement: Placement): boolean {
    return this.find(text, 0, placement) !== null;
  }
}

/** A tree as steps. Group n has the registers 2n and 2n + 1 for its start and end. */
class Program {
  readonly first: Step;
  /** Finds the places that are worth an attempt; undefined where a match can be empty. */
  readonly firstCharacter: Matcher | undefined;
  registerCount: number;

  constructor({ root, groupCount }: Tree, last: Step) {
    this.registerCount = 2 * groupCount + 2;
    this.first = this.link(root, last);
    const starters: Node = { kind: "alternation", items: firstSets(root) };
    this.firstCharacter = canBeEmpty(root) ? undefined : new Expressions(starters, "unicode");
  }

  /** The step that matches `node` and goes on to `next`. */
  private link(node: Node, next: Step): Step {
    switch (node.kind) {
      case "set":
      case "anchor":
      case "boundary":
        return leaf(node, next);
      case "sequence":
        return node.items.reduceRight((after, item) => this.link(item, after), next);
      case "alternation":
        return node.items.map((item) => this.link(item, next)).reduceRight((later, step) => prefer(step, later));
      case "group":
        return this.group(node.number, node.body, next);
      case "atomic": {
        const body = this.link(node.body, ACCEPT);
        return (machine) => (machine.run(body) ? next : undefined);
      }
      case "look":
        return node.isBehind && isReversible(node.body) ? leaf(node, next) : this.look(node, next);
      case "repeat":
        return this.repeat(node, next);
      case "reference":
        return (machine) => (passReference(machine, node) ? next : undefined);
      case "conditional": {
        const [yes, no] = node.items.map((item) => this.link(item, next));
        return (machine) => (node.groups.some((group) => machine.get(2 * group) !== UNSET) ? yes : no);
      }
      case "json":
        return (machine) => ((machine.position = machine.jsonSpans.endOf(machine.position)) < 0 ? undefined : next);
    }
  }

  private group(number: number, body: Node, next: Step): Step {
    const opened = this.registerCount++;
    const inside = this.link(body, (machine) => {
      machine.set(2 * number, machine.get(opened));
      machine.set(2 * number + 1, machine.position);
      return next;
    });
    return (machine) => {
      machine.set(opened, machine.position);
      return inside;
    };
  }

  private look({ isBehind, isNegated, body }: Look, next: Step): Step {
    const inside = this.link(body, ACCEPT);
    const distance = isBehind ? widthOf(body)[0] : 0;
    return (machine) => {
      const { position, text } = machine;
      machine.position = retreat(text, position, distance);
      const isFound = machine.position >= 0 && machine.run(inside);
      machine.position = position;
      return isFound === isNegated ? undefined : next;
    };
  }

  private repeat({ min, max, isLazy, body }: Repeat, next: Step): Step {
    const [rounds, lastStart] = [this.registerCount++, this.registerCount++];
    const decide: Step = (machine) => {
      if (machine.get(rounds) < min) return round;
      // A round that matched nothing counts, but is the last.
      return machine.get(rounds) < max && machine.get(lastStart) !== machine.position ? choose : next;
    };
    const inside = this.link(body, decide);
    const round: Step = (machine) => {
      if (machine.get(rounds) >= min) machine.set(lastStart, machine.position);
      machine.set(rounds, machine.get(rounds) + 1);
      return inside;
    };
    const choose = isLazy ? prefer(next, round) : prefer(round, next);
    return (machine) => {
      machine.set(rounds, 0);
      machine.set(lastStart, UNSET);
      return decide;
    };
  }
}

const stickyExpression = cached((source) => new RegExp(source, "uy"));

/** A node that can match in one way only is left to V8. */
function leaf(node: Node, next: Step): Step {
  const expression = stickyExpression(translate(node, "unicode").source);
  return (machine) => {
    expression.lastIndex = machine.position;
    if (!expression.test(machine.text)) return undefined;
    machine.position = expression.lastIndex;
    return next;
  };
}

function prefer(step: Step, fallback: Step): Step {
  return (machine) => {
    machine.offer(fallback);
    return step;
  };
}

function captured(machine: Machine, group: number): string | undefined {
  const start = machine.get(2 * group);
  return start === UNSET ? undefined : machine.text.slice(start, machine.get(2 * group + 1));
}

function passReference(machine: Machine, { groups, folding }: Reference): boolean {
  const group = groups.findLast((number) => machine.get(2 * number) !== UNSET);
  if (group === undefined) return false;
  for (const character of captured(machine, group)!) {
    const found = machine.text.codePointAt(machine.position);
    if (found === undefined || lowerCase(found, folding) !== lowerCase(character.codePointAt(0)!, folding))
      return false;
    machine.position = advance(machine.text, machine.position);
  }
  return true;
}
