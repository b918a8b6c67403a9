import { Alphabet } from "./alphabet.js";
import { type End, groupBits, type Instruction, LARGEST_SIZE, type Question } from "./instructions.js";
import { type Linker, tooLarge } from "./linker.js";
import { State } from "./state.js";

/** All that decides how a match goes on from an instruction. Each that can occur becomes a state. */
export interface Situation {
  /** What counts as success: to reach this end, or to set the group with this number. */
  readonly goal: End | number;
  /** How many of the innermost rounds have matched nothing so far. */
  readonly emptyRounds: number;
  /** The groups that are set, of those that conditionals ask about. */
  readonly setGroups: bigint;
}

export function aimingAt(goal: End | number): Situation {
  return { goal, emptyRounds: 0, setGroups: 0n };
}

/** Turns instructions into states, whose viability depends on the text alone and not on the way that led to them. */
export class StateBuilder {
  readonly alphabet = new Alphabet();
  readonly accept = new State("accept");
  private readonly fail = new State("fail");
  readonly states = [this.accept, this.fail];
  /** The look-arounds that read the other way. */
  readonly questions: { question: Question; state: State }[] = [];
  private readonly known = new Map<Situation["goal"], Map<Instruction, Map<string, State>>>();
  /** States that lack their successors. Recursion would be as deep as the pattern is long. */
  private readonly unfinished: (() => void)[] = [];

  constructor(readonly linker: Linker) {}

  /** The state for an instruction, with all that follow it. */
  build(first: Instruction, situation: Situation): State {
    const state = this.stateFor(first, situation);
    while (this.unfinished.length > 0) this.unfinished.pop()!();
    return state;
  }

  buildQuestion(question: Question): State {
    const { first, end } = this.linker.lookBody(question.body);
    return this.build(first, aimingAt(question.group ?? end));
  }

  private stateFor(first: Instruction, situation: Situation): State {
    let instruction = first;
    let { emptyRounds } = situation;
    for (;;) {
      switch (instruction.kind) {
        case "fail":
          return this.fail;
        case "end":
          if (instruction === situation.goal) return this.accept;
          instruction = instruction.next;
          break;
        case "conditional":
          instruction = instruction.groups & situation.setGroups ? instruction.yes : instruction.no;
          break;
        case "roundStart":
          emptyRounds++;
          instruction = instruction.next;
          break;
        case "roundEnd":
          // As in Python, a round that matched nothing counts, but is the last.
          instruction = emptyRounds > 0 ? instruction.exit : instruction.next;
          emptyRounds = Math.max(emptyRounds - 1, 0);
          break;
        case "character":
          return this.intern(instruction, { ...situation, emptyRounds: 0 });
        default:
          if (instruction.kind === "save" && groupClosedBy(instruction) === situation.goal) return this.accept;
          return this.intern(instruction, { ...situation, emptyRounds });
      }
    }
  }

  private intern(instruction: Acting, situation: Situation): State {
    const variants = entryOf(entryOf(this.known, situation.goal), instruction);
    const key = `${situation.emptyRounds} ${situation.setGroups}`;
    const known = variants.get(key);
    if (known) return known;
    const state = new State(instruction.kind === "choice" || instruction.kind === "look" ? "branch" : instruction.kind);
    if (this.states.push(state) > LARGEST_SIZE) throw tooLarge();
    variants.set(key, state);
    this.unfinished.push(() => this.finish(state, instruction, situation));
    return state;
  }

  private finish(state: State, instruction: Acting, situation: Situation): void {
    switch (instruction.kind) {
      case "character":
        state.operand = this.alphabet.add(instruction.set);
        state.yes = this.stateFor(instruction.next, situation);
        break;
      case "save": {
        const group = groupClosedBy(instruction);
        const closed = group === undefined ? 0n : groupBits([group]) & this.linker.testedGroups;
        state.operand = instruction.register;
        state.yes = this.stateFor(instruction.next, { ...situation, setGroups: situation.setGroups | closed });
        break;
      }
      case "choice":
        state.test = this.stateFor(instruction.preferred, { ...situation, goal: instruction.scope });
        state.yes = this.stateFor(instruction.preferred, situation);
        state.no = this.stateFor(instruction.other, situation);
        break;
      case "look":
        state.test = this.stateOfQuestion(instruction.question);
        state.yes = this.stateFor(instruction.yes, situation);
        state.no = this.stateFor(instruction.no, situation);
    }
  }

  private stateOfQuestion(question: Question): State {
    const { body, isBehind, group } = question;
    if (isBehind === this.linker.isReversed) {
      const { first, end } = this.linker.lookBody(body);
      return this.stateFor(first, aimingAt(group ?? end));
    }
    const asked = this.questions.find((other) => other.question.body === body && other.question.group === group);
    if (asked) return asked.state;
    const state = new State("question");
    this.states.push(state);
    this.questions.push({ question, state });
    return state;
  }
}

/** The instructions that become states. The others only lead on. */
type Acting = Extract<Instruction, { kind: "character" | "save" | "choice" | "look" }>;

function groupClosedBy({ register }: { register: number }): number | undefined {
  return register % 2 === 1 ? register >> 1 : undefined;
}

function entryOf<K, InnerKey, V>(maps: Map<K, Map<InnerKey, V>>, key: K): Map<InnerKey, V> {
  if (!maps.has(key)) maps.set(key, new Map());
  return maps.get(key)!;
}
