import type { CharacterSet } from "../sets.js";
import type { Repeat } from "../tree.js";
import { Alphabet, holds } from "./alphabet.js";
import { type End, FAIL, type Instruction } from "./instructions.js";
import { Linker, tooLarge } from "./linker.js";

/** A count that allows more rounds than this is taken to allow any number. */
const LONGEST_TEXT = 48;
/** Keeps the analysis to some milliseconds. */
const MOST_STEPS = 100_000;
const BEYOND_ASCII = [..."é日٣\u00a0—"].map((character) => character.charCodeAt(0));

type Reader = Extract<Instruction, { kind: "character" }>;
/** Two ways that have read the same text since they parted, and its last character. */
type Pair = readonly [one: Instruction, other: Instruction, previous: number];

/** Whether two ways through an endless repeat can part at a choice, read the same text, and meet again. */
export function hasTwoWays(repeat: Repeat): boolean {
  const end: End = { kind: "end", next: FAIL };
  const instructions = reachable([new Linker(LONGEST_TEXT, false).link(repeat, end, end)], successorsOf);
  const numbers = new Map(Array.from(instructions, (instruction, number) => [instruction, number]));
  const samples = sampleCharacters(instructions.flatMap(setsOf));
  const looksBehind = instructions.some((one) => one.kind === "look" && one.question.isBehind);
  let steps = 0;

  /** Where `next` can be read, coming from `from`. A look-around of several characters is taken to go either way. */
  function readersOf(from: Instruction, previous: number, next: number): Reader[] {
    const reached = reachable([from], (instruction) => {
      if (instruction.kind === "character") return [];
      if (instruction.kind !== "look" || instruction.question.body.kind !== "set") return successorsOf(instruction);
      const isFound = holds(instruction.question.body.set, instruction.question.isBehind ? previous : next);
      return [isFound ? instruction.yes : instruction.no];
    });
    if ((steps += reached.length) > MOST_STEPS) throw tooLarge();
    return reached.filter((one): one is Reader => one.kind === "character" && holds(one.set, next));
  }

  const pairs = new Map<string, Pair>();
  function add(one: Instruction, other: Instruction, previous: number): void {
    if (++steps > MOST_STEPS) throw tooLarge();
    pairs.set(`${numbers.get(one)} ${numbers.get(other)} ${looksBehind ? previous : ""}`, [one, other, previous]);
  }

  for (const previous of looksBehind ? samples : [0]) {
    for (const choice of looksBehind ? reachableAfter(previous, instructions) : instructions) {
      // Inside an atomic group only one way is ever taken.
      if (choice.kind === "choice" && choice.scope === end) add(choice.preferred, choice.other, previous);
    }
  }
  for (const [one, other, previous] of pairs.values()) {
    for (const next of samples) {
      const readers = readersOf(one, previous, next);
      for (const second of readers.length > 0 ? readersOf(other, previous, next) : []) {
        if (readers.includes(second)) return true;
        for (const first of readers) add(first.next, second.next, next);
      }
    }
  }
  return false;
}

function reachable(from: readonly Instruction[], step: (instruction: Instruction) => Instruction[]): Instruction[] {
  const reached = new Set(from);
  for (const instruction of reached) for (const next of step(instruction)) reached.add(next);
  return [...reached];
}

/** Where a match can be just after it has read the character. */
function reachableAfter(character: number, instructions: readonly Instruction[]): Instruction[] {
  const after = instructions.flatMap((one) =>
    one.kind === "character" && holds(one.set, character) ? [one.next] : [],
  );
  return reachable(after, (instruction) => (instruction.kind === "character" ? [] : successorsOf(instruction)));
}

function successorsOf(instruction: Instruction): Instruction[] {
  if (instruction.kind === "choice") return [instruction.preferred, instruction.other];
  if (instruction.kind === "roundEnd") return [instruction.next, instruction.exit];
  if ("yes" in instruction) return [instruction.yes, instruction.no];
  return "next" in instruction ? [instruction.next] : [];
}

function setsOf(instruction: Instruction): CharacterSet[] {
  if (instruction.kind === "look" && instruction.question.body.kind === "set") return [instruction.question.body.set];
  return instruction.kind === "character" ? [instruction.set] : [];
}

/** One character for each way in which the sets overlap, as far as ASCII and the ends of their ranges show. */
function sampleCharacters(sets: readonly CharacterSet[]): number[] {
  const alphabet = new Alphabet();
  const candidates = new Set([...Array(0x80).keys(), ...BEYOND_ASCII]);
  for (const set of new Set(sets)) {
    alphabet.add(set);
    for (const [first, last] of set.ranges) candidates.add(first).add(last);
  }
  return [...new Map(Array.from(candidates, (character) => [alphabet.classOf(character), character])).values()];
}
