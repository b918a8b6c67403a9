// Path patterns, matched a key at a time. All patterns of a call are one automaton, and each of its steps is worked out
// once for a name, so a walk costs one look-up for each value that it meets.
import { kernel } from "../kernel/kernel.js";
import { Id, Row } from "../kernel/layout.js";
import { keyWithId } from "./key.js";
import { parsePathPattern, Token } from "./path-syntax.js";

/** What is read between two keys. It is no character, so that `*` cannot run over it. */
const BOUNDARY = -1;
const DOT = ".".charCodeAt(0);
/** Beyond this many, as with names that never repeat, all steps are forgotten. */
const MOST_STEPS = 50_000;

/** The state of the patterns before any key, which is that of the record itself. Throws where one is malformed. */
export function compilePathPatterns(patterns: readonly string[]): PathState {
  return new Automaton(patterns).start;
}

/** Where the patterns stand at one value. */
export class PathState {
  /** By a name's id, or by -1 less an index. */
  readonly steps = new Map<number, PathState>();
  private namesVersion = 0;

  constructor(
    private readonly automaton: Automaton,
    /** Whether a pattern matches the value's whole path. */
    readonly isMatch: boolean,
    /** The tokens that can read the first character of a key inside the value. */
    readonly positions: readonly number[],
  ) {}

  /** Whether a pattern can match anything inside the value. */
  get goesDeeper(): boolean {
    return this.positions.length > 0;
  }

  /** The state at a member or an item of the value. `index` counts only for an item. */
  at(row: number, index: number): PathState {
    const id = kernel.words[row + Row.Name]!;
    const step = id !== Id.Item ? id : this.automaton.hasDigits ? -1 - index : -1;
    return (this.namesVersion === kernel.namesVersion && this.steps.get(step)) || this.learn(step);
  }

  private learn(step: number): PathState {
    if (this.namesVersion !== kernel.namesVersion) this.steps.clear();
    this.namesVersion = kernel.namesVersion;
    const next = this.automaton.after(this, step < 0 ? String(-1 - step) : keyWithId(step).name);
    this.steps.set(step, next);
    return next;
  }
}

class Automaton {
  readonly start: PathState;
  /** Without any, all items of a list fare alike. */
  readonly hasDigits: boolean;
  /** Those of all patterns, one after another. */
  private readonly tokens: number[] = [];
  private readonly states = new Map<string, PathState>();
  private stepCount = 0;

  constructor(patterns: readonly string[]) {
    const positions = new Set<number>();
    for (const pattern of patterns) {
      const first = this.tokens.length;
      for (const token of parsePathPattern(pattern)) this.tokens.push(token);
      this.reach(first, positions);
    }
    this.hasDigits = patterns.some((pattern) => /\d/.test(pattern));
    this.start = new PathState(this, false, [...positions]);
  }

  after(state: PathState, key: string): PathState {
    if (++this.stepCount > MOST_STEPS) this.forget();
    let { positions } = state;
    for (let index = 0; index < key.length && positions.length > 0; index++) {
      positions = this.read(positions, key.charCodeAt(index));
    }
    const isMatch = positions.some((position) => this.tokens[position] === Token.End);
    const inside = this.read(positions, BOUNDARY).sort((one, other) => one - other);
    const name = `${isMatch} ${inside.join()}`;
    if (!this.states.has(name)) this.states.set(name, new PathState(this, isMatch, inside));
    return this.states.get(name)!;
  }

  private read(positions: readonly number[], character: number): number[] {
    const next = new Set<number>();
    for (const position of positions) {
      const token = this.tokens[position]!;
      if (token === Token.AcrossKeys || (token === Token.WithinKey && character !== BOUNDARY))
        this.reach(position, next);
      else if (token === character || (token === DOT && character === BOUNDARY)) this.reach(position + 1, next);
    }
    return [...next];
  }

  /** Adds the position, and those that follow from it without a character. */
  private reach(position: number, positions: Set<number>): void {
    if (positions.has(position)) return;
    positions.add(position);
    const token = this.tokens[position]!;
    if (token === Token.OptionalPair) this.reach(position + 3, positions);
    if (token < Token.End) this.reach(position + 1, positions);
  }

  private forget(): void {
    for (const state of [this.start, ...this.states.values()]) state.steps.clear();
    this.states.clear();
    this.stepCount = 0;
  }
}
