import type { Span } from "../diagnostics.js";
import type { Argument, Checker } from "./behaviour.js";
import type { FieldFacts } from "./field-facts.js";
import type { Vocabulary } from "./vocabulary.js";

/** One way through a branch. An else has no condition. */
export interface Arm {
  readonly condition: Argument | undefined;
}

interface Hiding {
  readonly hides: (name: string) => boolean;
  /** Those in which the operation stands, from the outermost. */
  readonly arms: readonly Arm[];
}

interface Exit {
  readonly span: Span;
  readonly arms: readonly Arm[];
  readonly facts: FieldFacts;
  /** How many operations had hidden something before it. */
  readonly hidings: number;
}

/** Each is compared with every operation that hides a secret. */
const MOST_EXITS = 32;

/** Warns of a record that is sent out with a secret, which the rules further down hide in all other records. */
export class EarlyExits {
  private readonly hidings: Hiding[] = [];
  private readonly exits: Exit[] = [];
  private readonly reported = new Set<Span>();

  constructor(
    private readonly checker: Checker,
    private readonly vocabulary: Vocabulary,
  ) {}

  noteExit(span: Span, arms: readonly Arm[], facts: FieldFacts): void {
    if (this.exits.length < MOST_EXITS)
      this.exits.push({ span, arms, facts: facts.copy(), hidings: this.hidings.length });
  }

  noteHiding(hides: (name: string) => boolean, arms: readonly Arm[]): void {
    this.hidings.push({ hides, arms });
  }

  /** An operation in `arms` removes or masks the field. */
  noteSecret(name: string, verb: "removed" | "masked", arms: readonly Arm[]): void {
    if (arms.every((arm) => isTakenWith(name, arm))) {
      for (const exit of this.exits.filter((exit) => this.mayCarry(exit, name))) {
        const message = `this sends a record out before ${name} is ${verb}`;
        this.report(exit.span, message, `move the rule that hides ${name} above it`);
      }
    }
    this.noteHiding((other) => other === name, arms);
  }

  /** Once for each place. */
  report(span: Span, message: string, hint: string): void {
    if (!this.reported.has(span)) this.checker.warn("leavesUnredacted", { span }, message, hint);
    this.reported.add(span);
  }

  private mayCarry({ span, arms, facts, hidings }: Exit, name: string): boolean {
    if (facts.of(name).isPresent === false || this.vocabulary.isFirstWrittenAfter(name, span)) return false;
    const covers = (hiding: Hiding) =>
      hiding.hides(name) && hiding.arms.every((arm) => arms.includes(arm) || isTakenWith(name, arm));
    return !this.hidings.slice(0, hidings).some(covers);
  }
}

/** Whether the arm asks for no more than that the record has the field. */
function isTakenWith(name: string, { condition }: Arm): boolean {
  const test = condition?.test;
  return condition?.field === name || (test?.kind === "has" && test.field === name);
}
