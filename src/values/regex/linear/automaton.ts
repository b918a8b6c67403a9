import { type Alphabet, NO_CHARACTER } from "./alphabet.js";
import { Linker } from "./linker.js";
import { StateBuilder } from "./state-builder.js";
import { inDependencyOrder, type State } from "./state.js";
import { type Answers, internSet, NO_ANSWERS, rememberSuccessor, ViableSet } from "./viable-set.js";

const MOST_NUMBERED_ANSWERS = 256;

let automata = 0;

/** Tells from the viable states after a character which states are viable before it. */
export class Automaton {
  readonly isReversed: boolean;
  readonly alphabet: Alphabet;
  /** Answers the look-arounds that read the other way. */
  readonly opposite: Automaton | undefined;
  /** Whether each of those asks about one character alone, as anchors and word boundaries do. */
  readonly asksAboutNeighbour: boolean;
  /** Where a scan begins, beyond the end of the text. */
  readonly nothingViable = new ViableSet("", NO_ANSWERS);
  private readonly number = automata++;
  private readonly states: readonly State[];
  private readonly accept: State;
  private readonly questions: readonly State[];
  private readonly knownAnswers = new Map<string, Answers>();
  private readonly answersByClass: Answers[] = [];
  private readonly bits: Buffer;

  /** `answering` are the states whose viability another automaton asks about. */
  constructor(
    builder: StateBuilder,
    private readonly answering: readonly State[] = [],
  ) {
    const { longestText, isReversed } = builder.linker;
    this.isReversed = isReversed;
    this.alphabet = builder.alphabet;
    this.states = inDependencyOrder(builder.states);
    this.accept = builder.accept;
    this.questions = builder.questions.map(({ state }) => state);
    this.bits = Buffer.alloc(Math.ceil(this.states.length / 8));
    this.asksAboutNeighbour = builder.questions.every(({ question }) => question.body.kind === "set");
    if (this.questions.length === 0) return;
    const other = new StateBuilder(new Linker(longestText, !isReversed));
    const entries = builder.questions.map(({ question }) => other.buildQuestion(question));
    this.opposite = new Automaton(other, entries);
  }

  /** The states that are viable before a character, given those after it. */
  before(after: ViableSet, characterClass: number, answers: Answers): ViableSet {
    const known = answers.number === undefined ? undefined : after.successors[answers.number]?.[characterClass];
    return known ?? this.compute(after, characterClass, answers);
  }

  /** What a single character answers, which is the whole answer where the question is about a neighbour. */
  answersOf(characterClass: number): Answers {
    const known = this.answersByClass[characterClass];
    if (known) return known;
    const atEnd = this.compute(this.nothingViable, NO_CHARACTER, NO_ANSWERS);
    return (this.answersByClass[characterClass] = this.compute(atEnd, characterClass, NO_ANSWERS).answers);
  }

  private compute(after: ViableSet, characterClass: number, answers: Answers): ViableSet {
    this.bits.fill(0);
    this.mark(this.accept);
    for (const [index, question] of this.questions.entries()) if (answers.holds[index]) this.mark(question);
    this.markReaders(after, characterClass);
    this.propagate();
    const set = internSet(this.number, this.bits.toString("latin1"), () => this.currentAnswers());
    if (answers.number !== undefined) rememberSuccessor(after, answers.number, characterClass, set);
    return set;
  }

  private markReaders({ bits }: ViableSet, characterClass: number): void {
    for (let byte = 0; byte < bits.length; byte++) {
      for (let left = bits.charCodeAt(byte); left !== 0; left &= left - 1) {
        for (const reader of this.states[8 * byte + lowestBit(left)]!.readers) {
          if (this.alphabet.isInSet(characterClass, reader.operand)) this.mark(reader);
        }
      }
    }
  }

  /** A viable state marks its dependents, which come later. A branch among them may prove not to be viable. */
  private propagate(): void {
    const { bits, states } = this;
    for (let byte = 0; byte < bits.length; byte++) {
      for (let done = 0, left; (left = bits[byte]! & ~done) !== 0; done |= left & -left) {
        const state = states[8 * byte + lowestBit(left)]!;
        const isViable = state.kind !== "branch" || this.isMarked(this.isMarked(state.test) ? state.yes : state.no);
        if (!isViable) bits[byte]! ^= left & -left;
        else for (const dependent of state.dependents) this.mark(dependent);
      }
    }
  }

  private currentAnswers(): Answers {
    const { knownAnswers } = this;
    if (this.answering.length === 0) return NO_ANSWERS;
    const holds = this.answering.map((state) => this.isMarked(state));
    const key = holds.join();
    if (!knownAnswers.has(key) && knownAnswers.size < MOST_NUMBERED_ANSWERS) {
      knownAnswers.set(key, { holds, number: knownAnswers.size });
    }
    return knownAnswers.get(key) ?? { holds, number: undefined };
  }

  private mark({ index }: State): void {
    this.bits[index >> 3]! |= 1 << (index & 7);
  }

  private isMarked({ index }: State): boolean {
    return ((this.bits[index >> 3]! >> (index & 7)) & 1) === 1;
  }
}

function lowestBit(bits: number): number {
  return 31 - Math.clz32(bits & -bits);
}
