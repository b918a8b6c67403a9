import type { State } from "./state.js";

/** Which look-arounds of the other direction hold at a position. Equal answers share a number, while numbers last. */
export interface Answers {
  readonly holds: readonly boolean[];
  readonly number: number | undefined;
}

export const NO_ANSWERS: Answers = { holds: [], number: 0 };

/** The states of an automaton that are viable at a position. It is itself a state of a deterministic automaton. */
export class ViableSet {
  /** The set one character on in the scan, by the number of the answers there and the class of the character. */
  successors: (ViableSet | undefined)[][] = [];

  /**
   * @param bits Eight states a character. Unlike a typed array, text is small and serves as a key.
   * @param answers What the set tells the automaton of the other direction.
   */
  constructor(
    readonly bits: string,
    readonly answers: Answers,
  ) {}

  has({ index }: State): boolean {
    return ((this.bits.charCodeAt(index >> 3) >> (index & 7)) & 1) === 1;
  }
}

// All patterns share one cache. Full, it starts afresh, so a pattern with very many sets costs time and not memory.
// A time-out may stop any of this half-way, so each step leaves the cache valid.

const CACHE_BYTES = 16 * 1024 * 1024;
const BYTES_OF_SET = 160;
const BYTES_OF_LIST = 200;
const BYTES_OF_ENTRY = 12;

const setsByAutomaton = new Map<number, Map<string, ViableSet>>();
const withSuccessors: ViableSet[] = [];
let cachedBytes = 0;

/** The one set of an automaton that has these bits. */
export function internSet(automaton: number, bits: string, answers: () => Answers): ViableSet {
  if (cachedBytes > CACHE_BYTES) emptyCache();
  let sets = setsByAutomaton.get(automaton);
  if (!sets) setsByAutomaton.set(automaton, (sets = new Map<string, ViableSet>()));
  let set = sets.get(bits);
  if (!set) {
    cachedBytes += BYTES_OF_SET + bits.length;
    sets.set(bits, (set = new ViableSet(bits, answers())));
  }
  return set;
}

export function rememberSuccessor(set: ViableSet, answers: number, characterClass: number, next: ViableSet): void {
  if (set.successors.length === 0) withSuccessors.push(set);
  if (!set.successors[answers]) cachedBytes += 2 * BYTES_OF_LIST + BYTES_OF_ENTRY * answers;
  const byClass = (set.successors[answers] ??= []);
  cachedBytes += BYTES_OF_ENTRY * Math.max(characterClass + 1 - byClass.length, 0);
  byClass[characterClass] = next;
}

function emptyCache(): void {
  // A scan may still hold some sets, which must not keep all the others alive.
  for (const set of withSuccessors) set.successors = [];
  withSuccessors.length = 0;
  setsByAutomaton.clear();
  cachedBytes = 0;
}
