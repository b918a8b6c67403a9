import type { CharacterSet } from "../sets.js";
import type { Node } from "../tree.js";

/** A pattern as a graph, with its counted repeats written out. */
export type Instruction =
  | { readonly kind: "fail" }
  | { readonly kind: "character"; readonly set: CharacterSet; readonly next: Instruction }
  /** Group n has the registers 2n and 2n + 1 for its start and end. */
  | { readonly kind: "save"; readonly register: number; readonly next: Instruction }
  | Choice
  | { readonly kind: "look"; readonly question: Question; readonly yes: Instruction; readonly no: Instruction }
  | { readonly kind: "conditional"; readonly groups: bigint; readonly yes: Instruction; readonly no: Instruction }
  /** These two enclose a round that can match nothing. One that does so goes on to `exit`. */
  | { readonly kind: "roundStart"; readonly next: Instruction }
  | { readonly kind: "roundEnd"; readonly next: Instruction; readonly exit: Instruction }
  | End;

/** It takes `preferred` if that leads to the end of its scope, whatever happens afterwards. */
export interface Choice {
  readonly kind: "choice";
  preferred: Instruction;
  other: Instruction;
  readonly scope: End;
}

/** The end of a scope: of the pattern, a look-around or an atomic group. */
export interface End {
  readonly kind: "end";
  readonly next: Instruction;
}

/** Does `body` match just after, or just before, a position? With `group`: does its match set that group? */
export interface Question {
  readonly body: Node;
  readonly isBehind: boolean;
  readonly group?: number;
}

export const FAIL: Instruction = { kind: "fail" };

/** The most instructions, and the most states, of one automaton. Its time and memory grow with them. */
export const LARGEST_SIZE = 50_000;

/** Some groups as the bits of a number. */
export function groupBits(groups: readonly number[]): bigint {
  return groups.reduce((bits, group) => bits | (1n << BigInt(group)), 0n);
}
