import { ANY_CHARACTER } from "../sets.js";
import { type Look, type Node, widthOf } from "../tree.js";
import { Automaton } from "./automaton.js";
import { type Choice, type End, FAIL, type Instruction } from "./instructions.js";
import { Linker } from "./linker.js";
import { aimingAt, StateBuilder } from "./state-builder.js";
import type { State } from "./state.js";

/** A look-around's own program, which finds the text of the groups in it. */
export interface LookProgram {
  readonly program: Program;
  /** How many code points before the look-around's position its match starts. */
  readonly distance: number;
}

/** A tree as an automaton, for texts up to some length. The constructor throws where that would be too large. */
export class Program {
  readonly automaton: Automaton;
  readonly entries: Readonly<Record<"anywhere" | "start" | "nonEmpty", State>>;
  readonly looksByGroup = new Map<number, LookProgram>();

  constructor(root: Node, longestText: number) {
    const linker = new Linker(longestText, false);
    const end: End = { kind: "end", next: FAIL };
    // `nonEmpty` makes a round of the whole pattern, and that round fails if it matches nothing.
    const last: Instruction = { kind: "roundEnd", next: end, exit: FAIL };
    const start = linker.link({ kind: "group", number: 0, body: root }, last, end);
    const anywhere: Choice = { kind: "choice", preferred: start, other: FAIL, scope: end };
    anywhere.other = { kind: "character", set: ANY_CHARACTER, next: anywhere };

    const programs = new Map<Look, LookProgram>();
    for (const [group, look] of linker.looksByGroup) {
      const distance = look.isBehind ? widthOf(look.body)[0] : 0;
      if (!programs.has(look)) programs.set(look, { program: new Program(look.body, longestText), distance });
      this.looksByGroup.set(group, programs.get(look)!);
    }

    const builder = new StateBuilder(linker);
    this.entries = {
      anywhere: builder.build(anywhere, aimingAt(end)),
      start: builder.build(start, aimingAt(end)),
      nonEmpty: builder.build({ kind: "roundStart", next: start }, aimingAt(end)),
    };
    this.automaton = new Automaton(builder);
  }
}
