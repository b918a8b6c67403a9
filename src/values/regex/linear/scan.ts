import { advance, retreat } from "../matcher.js";
import { NO_CHARACTER } from "./alphabet.js";
import type { Automaton } from "./automaton.js";
import { NO_ANSWERS, type ViableSet } from "./viable-set.js";

const BLOCK_BITS = 12;
const BLOCK_SIZE = 1 << BLOCK_BITS;
const FIRST_SURROGATE = 0xd800;
/** No match stands between the halves of a surrogate pair. */
const INSIDE_PAIR = -1;

/**
 * The viable states at each position of a text, found in one pass against the direction of reading. It keeps those of
 * one block of positions, and of every other block only what it needs to find them again.
 */
export class Scan {
  private readonly oppositeScan: Scan | undefined;
  private readonly sets: ViableSet[];
  private block = -1;
  /** For each block, the set with which the pass came to it. */
  private readonly checkpoints: ViableSet[];

  constructor(
    private readonly automaton: Automaton,
    private readonly text: string,
  ) {
    this.oppositeScan = automaton.asksAboutNeighbour ? undefined : new Scan(automaton.opposite!, text);
    this.sets = new Array<ViableSet>(Math.min(text.length + 1, BLOCK_SIZE));
    const lastBlock = text.length >> BLOCK_BITS;
    this.checkpoints = new Array<ViableSet>(lastBlock + 1);
    let set = automaton.nothingViable;
    for (let passed = 0; passed <= lastBlock; passed++) {
      const block = automaton.isReversed ? passed : lastBlock - passed;
      this.checkpoints[block] = set;
      set = this.fill(block);
    }
  }

  at(position: number): ViableSet {
    if (position >> BLOCK_BITS !== this.block) this.fill(position >> BLOCK_BITS);
    return this.sets[position & (BLOCK_SIZE - 1)]!;
  }

  /** Gives the last set that it found. */
  private fill(block: number): ViableSet {
    const { automaton, oppositeScan, text, sets } = this;
    const { isReversed, opposite } = automaton;
    const first = block << BLOCK_BITS;
    const last = Math.min(first + BLOCK_SIZE - 1, text.length);
    const step = isReversed ? 1 : -1;
    let set = this.checkpoints[block]!;
    for (let position = isReversed ? first : last; position >= first && position <= last; position += step) {
      const characterClass = classAt(automaton, text, position);
      if (characterClass !== INSIDE_PAIR) {
        let answers = NO_ANSWERS;
        if (oppositeScan) answers = oppositeScan.at(position).answers;
        else if (opposite) answers = opposite.answersOf(classAt(opposite, text, position));
        set = automaton.before(set, characterClass, answers);
      }
      sets[position - first] = set;
    }
    this.block = block;
    return set;
  }
}

/** The class of the character that the automaton would read at a position. */
function classAt({ alphabet, isReversed }: Automaton, text: string, position: number): number {
  const unit = isReversed ? position - 1 : position;
  if (unit < 0 || unit >= text.length) return NO_CHARACTER;
  const code = text.charCodeAt(unit);
  if (code < FIRST_SURROGATE) return alphabet.classOf(code);
  if (advance(text, position - 1) > position) return INSIDE_PAIR;
  return alphabet.classOf(text.codePointAt(isReversed ? retreat(text, position, 1) : position)!);
}
