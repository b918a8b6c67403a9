export type StateKind =
  | "fail"
  | "accept"
  /** Reads a character of the set `operand`, and goes to `yes`. */
  | "character"
  /** Saves the position in the register `operand`, and goes to `yes`. */
  | "save"
  /** Goes to `yes` if `test` is viable here, and else to `no`. Choices and look-arounds are both this. */
  | "branch"
  /** Stands for a look-around that reads the other way, which another automaton answers. */
  | "question";

/** A state is *viable* at a position of a text if matching on from there succeeds. */
export class State {
  /** Its place in an order where it follows the states on which it depends. */
  index = -1;
  operand = 0;
  test: State = this;
  yes: State = this;
  no: State = this;
  /** The states whose viability at a position depends on this one's at the same position. */
  readonly dependents: State[] = [];
  /** The states that come to this one by reading a character. */
  readonly readers: State[] = [];

  constructor(readonly kind: StateKind) {}

  get dependencies(): State[] {
    if (this.kind === "branch") return [this.test, this.yes, this.no];
    return this.kind === "save" ? [this.yes] : [];
  }
}

/** Gives the states their `index`, `dependents` and `readers`, and lists them by index. */
export function inDependencyOrder(states: readonly State[]): State[] {
  const unmet = new Map<State, number>();
  for (const state of states) {
    if (state.kind === "character") state.yes.readers.push(state);
    const dependencies = new Set(state.dependencies);
    for (const dependency of dependencies) dependency.dependents.push(state);
    unmet.set(state, dependencies.size);
  }
  const ordered = states.filter((state) => unmet.get(state) === 0);
  for (const [index, state] of ordered.entries()) {
    state.index = index;
    for (const dependent of state.dependents) {
      unmet.set(dependent, unmet.get(dependent)! - 1);
      if (unmet.get(dependent) === 0) ordered.push(dependent);
    }
  }
  return ordered;
}
