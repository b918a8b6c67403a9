import { advance, type Ending, type Match, type Matcher, type Placement, retreat } from "../matcher.js";
import type { Program } from "./program.js";
import { Scan } from "./scan.js";
import type { State } from "./state.js";

const UNSET = -1;

/**
 * Finds the matches in one text. It knows beforehand which states are viable where, so at each choice it takes the way
 * on which a backtracking engine would end up, and never goes back.
 */
export class LinearSearch implements Matcher {
  private readonly scan: Scan;
  private lookSearches: Map<Program, LinearSearch> | undefined = undefined;

  constructor(
    private readonly program: Program,
    private readonly groupCount: number,
    private readonly text: string,
  ) {
    this.scan = new Scan(program.automaton, text);
  }

  find(_text: string, from: number, ending: Ending): Match | null {
    const entry = this.viableEntry(from, ending);
    if (!entry) return null;
    const registers = this.follow(entry, from);
    const groups: (string | undefined)[] = [];
    for (let group = 0; group <= this.groupCount; group++) groups.push(this.captured(registers, group));
    return Object.assign(groups as [string], { index: registers[0]! });
  }

  test(_text: string, placement: Placement): boolean {
    return this.viableEntry(0, placement) !== undefined;
  }

  private viableEntry(position: number, ending: Ending): State | undefined {
    // The program for a whole match has the end of the text in it.
    const entry = this.program.entries[ending === "whole" ? "start" : ending];
    return position <= this.text.length && this.scan.at(position).has(entry) ? entry : undefined;
  }

  private follow(entry: State, from: number): number[] {
    const { scan, text } = this;
    const registers = new Array<number>(2 * this.groupCount + 2).fill(UNSET);
    let position = from;
    let viable = scan.at(position);
    for (let state = entry; state.kind !== "accept";) {
      if (state.kind === "branch") {
        state = viable.has(state.test) ? state.yes : state.no;
      } else {
        if (state.kind === "character") viable = scan.at((position = advance(text, position)));
        else registers[state.operand] = position;
        state = state.yes;
      }
    }
    return registers;
  }

  private captured(registers: readonly number[], group: number): string | undefined {
    const end = registers[2 * group + 1]!;
    if (end === UNSET) return undefined;
    const look = this.program.looksByGroup.get(group);
    if (!look) return this.text.slice(registers[2 * group], end);
    const search = this.searchWith(look.program);
    return search.captured(search.follow(look.program.entries.start, retreat(this.text, end, look.distance)), group);
  }

  private searchWith(program: Program): LinearSearch {
    const searches = (this.lookSearches ??= new Map<Program, LinearSearch>());
    if (!searches.has(program)) searches.set(program, new LinearSearch(program, this.groupCount, this.text));
    return searches.get(program)!;
  }
}
