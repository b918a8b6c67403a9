import { ANY_CHARACTER, classEscape, type Members } from "../sets.js";
import type { Anchor, Node } from "../tree.js";
import { FAIL, type Instruction } from "./instructions.js";

// Anchors and word boundaries, as look-arounds.

const setOf = (members: Members, isNegated: boolean): Node => ({ kind: "set", set: { ...members, isNegated } });

const ANY: Node = { kind: "set", set: ANY_CHARACTER };
const ANY_TWO: Node = { kind: "sequence", items: [ANY, ANY] };
const NOT_NEWLINE = setOf({ ranges: [[10, 10]], properties: [] }, true);
const WORD = setOf(classEscape("w", false), false);
const ASCII_WORD = setOf(classEscape("w", true), false);

function behind(body: Node, yes: Instruction, no: Instruction): Instruction {
  return { kind: "look", question: { body, isBehind: true }, yes, no };
}

function ahead(body: Node, yes: Instruction, no: Instruction): Instruction {
  return { kind: "look", question: { body, isBehind: false }, yes, no };
}

export function linkAnchor(anchor: Anchor, next: Instruction): Instruction {
  switch (anchor) {
    case "start":
      return behind(ANY, FAIL, next);
    case "end":
      return ahead(ANY, FAIL, next);
    case "lineStart":
      return behind(NOT_NEWLINE, FAIL, next);
    case "lineEnd":
      return ahead(NOT_NEWLINE, FAIL, next);
    case "endOrLastNewline":
      return ahead(NOT_NEWLINE, FAIL, ahead(ANY_TWO, FAIL, next));
  }
}

export function linkBoundary(isNegated: boolean, isAscii: boolean, next: Instruction): Instruction {
  const word = isAscii ? ASCII_WORD : WORD;
  if (!isNegated) return behind(word, ahead(word, FAIL, next), ahead(word, next, FAIL));
  // Python finds no \B in empty text.
  const unlessEmpty = behind(ANY, next, ahead(ANY, next, FAIL));
  return behind(word, ahead(word, next, FAIL), ahead(word, FAIL, unlessEmpty));
}
