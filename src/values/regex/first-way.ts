// Most patterns for log lines are a row of literals and runs, and match on the first way that a backtracking engine
// would try. The kernel follows just that way, on the bytes. Where it leads to a match, that is the engine's match too.
import { kernel } from "../../kernel/kernel.js";
import { Action, Attempt, Kind, Register, Row, Step, WideMembers } from "../../kernel/layout.js";
import { Resident } from "../../kernel/resident.js";
import type { Span } from "../span.js";
import { holds } from "./linear/alphabet.js";
import { parsePattern } from "./parser.js";
import type { CharacterSet } from "./sets.js";
import type { Node } from "./tree.js";

const LONGEST_LITERAL = 16;
const MOST_STEPS = 256;
const ENDLESS = 2 ** 31 - 1;
const ASCII = Array.from({ length: 0x80 }, (_, code) => code);

interface Planned {
  readonly action: Action;
  readonly least?: number;
  readonly most?: number;
  readonly wide?: WideMembers;
  /** A literal's, or the ASCII members of a run. */
  bytes: number[];
  readonly isLazy?: boolean;
}

export class FirstWay {
  private readonly steps: Resident;
  private readonly count: number;
  private positions = 0;

  private constructor(
    steps: readonly Planned[],
    /** For each group, the step that it starts before, and the one that it ends before. */
    private readonly bounds: readonly number[],
  ) {
    this.steps = new Resident(Buffer.concat(steps.map(encode)));
    this.count = steps.length;
  }

  /** Undefined for a pattern of another form, or whose first way would hardly ever match. */
  static of(source: string): FirstWay | undefined {
    const plan = new Plan();
    return plan.addWhole(parsePattern(source).root) ? new FirstWay(plan.steps, plan.bounds) : undefined;
  }

  attempt({ start, end, kind }: Span): Attempt {
    if (kind & Kind.Surrogates) return Attempt.Undecided;
    const outcome = kernel.call.attemptMatch(this.steps.address, this.count, start, end);
    this.positions = kernel.words[Register.ValueStart]! >> 2;
    return outcome;
  }

  /** Gives the rows from `row` on the ranges of these groups of the last match. All take part. */
  describe(groups: readonly number[], kind: Kind, row: number): void {
    const { words } = kernel;
    const { bounds, positions } = this;
    for (let index = 0; index < groups.length; index++, row += Row.Size) {
      const bound = 2 * groups[index]!;
      words[row + Row.Kind] = kind;
      words[row + Row.Start] = words[positions + bounds[bound]!]!;
      words[row + Row.End] = words[positions + bounds[bound + 1]!]!;
    }
  }
}

class Plan {
  /** The first is for `addWhole` to decide. */
  readonly steps: Planned[] = [{ action: Action.Literal, bytes: [] }];
  readonly bounds = [1];
  private isAnchored = false;
  /** The literal that the next character may be added to. */
  private literal: Planned | undefined;

  addWhole(root: Node): boolean {
    const { steps } = this;
    if (!this.add(root) || steps.length > MOST_STEPS) return false;
    this.bounds[1] = steps.length;
    if (!this.isAnchored && steps[1]?.action === Action.Literal) steps[0] = { action: Action.Seek, bytes: [] };
    return steps.every((step, index) => step.action !== Action.Run || canEndBefore(step, steps[index + 1]));
  }

  private add(node: Node): boolean {
    switch (node.kind) {
      case "sequence":
        return node.items.every((item) => this.add(item));
      case "group": {
        this.mark(2 * node.number);
        const fits = this.add(node.body);
        this.mark(2 * node.number + 1);
        return fits;
      }
      case "anchor":
        if (node.anchor === "start" || node.anchor === "lineStart") return (this.isAnchored = this.steps.length === 1);
        this.push({ action: Action.End, bytes: [] });
        return true;
      case "set":
        if (!this.addCharacter(node.set)) this.push(runOf(node.set, 1, 1, false));
        return true;
      case "repeat":
        if (node.body.kind === "set") this.push(runOf(node.body.set, node.min, node.max, node.isLazy));
        return node.body.kind === "set";
      default:
        return false;
    }
  }

  private addCharacter({ ranges, properties, isNegated }: CharacterSet): boolean {
    const [first = 0, last] = ranges[0] ?? [];
    const character = String.fromCodePoint(first);
    if (ranges.length > 1 || first !== last || properties.length > 0 || isNegated || !character.isWellFormed())
      return false;
    const bytes = [...Buffer.from(character)];
    if (this.literal && this.literal.bytes.length + bytes.length <= LONGEST_LITERAL) this.literal.bytes.push(...bytes);
    else this.steps.push((this.literal = { action: Action.Literal, bytes }));
    return true;
  }

  private mark(bound: number): void {
    this.bounds[bound] = this.steps.length;
    this.literal = undefined;
  }

  private push(step: Planned): void {
    this.steps.push(step);
    this.literal = undefined;
  }
}

function runOf(set: CharacterSet, min: number, max: number, isLazy: boolean): Planned {
  const { ranges, properties, isNegated } = set;
  const listsOnlyAscii = properties.length === 0 && ranges.every(([, last]) => last < 0x80);
  // A run counts bytes, so it can take wide characters only where their number does not matter.
  const takesAll = isNegated && min <= 1 && max === Infinity;
  return {
    action: Action.Run,
    least: Math.min(min, ENDLESS),
    most: Math.min(max, ENDLESS),
    wide: !listsOnlyAscii
      ? WideMembers.Some
      : takesAll
        ? WideMembers.All
        : isNegated
          ? WideMembers.Some
          : WideMembers.None,
    bytes: ASCII.filter((code) => holds(set, code)),
    isLazy,
  };
}

/** A lazy run is made to stop where the literal after it could start. A greedy one must stop there by itself. */
function canEndBefore(run: Planned, next: Planned | undefined): boolean {
  const following = next?.action === Action.Literal ? next.bytes[0]! : undefined;
  if (!run.isLazy) return following === undefined || run.most !== ENDLESS || !run.bytes.includes(following);
  run.bytes = run.bytes.filter((code) => code !== following);
  return following !== undefined && following < 0x80;
}

function encode({ action, bytes, least = bytes.length, most = 0, wide = WideMembers.None }: Planned): Uint8Array {
  const words = new Int32Array(Step.Size);
  words.set([action, least, most, wide]);
  const table = new Uint8Array(words.buffer, Step.Table * 4);
  if (action === Action.Run) for (const code of bytes) table[code & 15]! |= 1 << (code >> 4);
  else table.set(bytes);
  return new Uint8Array(words.buffer);
}
