import { limitError, currentLimits } from "../../runtime/limits.js";
import { JsonSpans } from "./json-spans.js";
import { type RuleError } from "../../runtime/errors.js";

/** One step of a match. It gives the step after it, or undefined to fail. */
export type Step = (machine: Machine) => Step | undefined;

export const ACCEPT: Step = () => ACCEPT;
export const UNSET = -1;

/** The state of a backtracking match. Its choices are on the heap, so long text cannot overflow the stack. */
export class Machine {
  position = 0;
  /** Where the attempt began. */
  start = 0;
  private readonly registers: number[];
  /** Each register that was written, and then its value before. */
  private readonly undoLog: number[] = [];
  private readonly choices: Step[] = [];
  /** For each choice, the position and then the length of `undoLog`. */
  private readonly choiceStates: number[] = [];
  private spans: JsonSpans | undefined = undefined;

  constructor(
    readonly text: string,
    registerCount: number,
  ) {
    this.registers = new Array<number>(registerCount).fill(UNSET);
  }

  get jsonSpans(): JsonSpans {
    return (this.spans ??= new JsonSpans(this.text));
  }

  get(register: number): number {
    return this.registers[register]!;
  }

  set(register: number, value: number): void {
    if (this.undoLog.length > currentLimits().value_size) throw tooMuchState();
    this.undoLog.push(register, this.get(register));
    this.registers[register] = value;
  }

  /** Leaves `step` to be tried from here, should what follows fail. */
  offer(step: Step): void {
    if (this.choiceStates.length > currentLimits().value_size) throw tooMuchState();
    this.choices.push(step);
    this.choiceStates.push(this.position, this.undoLog.length);
  }

  /** Whether `first` leads to `ACCEPT`. If so, the choices left on the way are dropped; if not, all is undone. */
  run(first: Step): boolean {
    const { choices, choiceStates } = this;
    const [outerChoices, outerWrites] = [choices.length, this.undoLog.length];
    let step: Step | undefined = first;
    while (step !== ACCEPT) {
      if (step) {
        step = step(this);
      } else if (choices.length > outerChoices) {
        step = choices.pop();
        this.undoTo(choiceStates.pop()!);
        this.position = choiceStates.pop()!;
      } else {
        this.undoTo(outerWrites);
        return false;
      }
    }
    choices.length = outerChoices;
    choiceStates.length = 2 * outerChoices;
    return true;
  }

  private undoTo(length: number): void {
    const { undoLog } = this;
    while (undoLog.length > length) {
      const value = undoLog.pop()!;
      this.registers[undoLog.pop()!] = value;
    }
  }
}

function tooMuchState(): RuleError {
  return limitError("value_size", "what the pattern must remember");
}
