import { compileFunction } from "node:vm";
import type { LogRecord } from "../record/record.js";
import { Code, js } from "./code.js";
import type { Expr, Site, Step } from "./plan.js";

/** Runs a record from some point of the program to its end. */
export type Routine = (record: LogRecord, run: RuleRuntime) => void;

/** The records that one becomes. An array will do, but a part that is made only in its turn takes less memory. */
export interface Parts {
  readonly length: number;
  at(index: number): LogRecord | undefined;
}

/** Writes a remote answer to the record that asked, or throws why there is none. Called in that record's turn. */
export type TakeAnswer = () => void;

/** What generated code needs of whoever runs it. */
export interface RuleRuntime {
  /** Which site is running, so that an error can name its place. */
  site: number;
  emit(record: LogRecord): void;
  /** Runs each part through the rest of the program, one after the other. */
  split(record: LogRecord, parts: Parts, rest: Routine): void;
  suspend(record: LogRecord, until: Promise<TakeAnswer>, rest: Routine): void;
}

export interface Generated {
  readonly entry: Routine;
  readonly sites: readonly Site[];
  /** Whether a record can be suspended. */
  readonly canWait: boolean;
}

/** V8 does not optimise a very long function, so a long program, or a long list, is cut into several. */
const STEPS_PER_ROUTINE = 32;

export function generate(steps: readonly Step[]): Generated {
  return new Generator().generate(steps);
}

/**
 * Writes a plan as JavaScript. A step that forks (a split, a remote look-up) is handed the rest of the program as a
 * routine of its own; every other step is plain statements in line.
 */
class Generator {
  private readonly constants = new Map<unknown, number>();
  private readonly sites: Site[] = [];
  private readonly routines: Code[] = [];
  private lines: Code[] = [];
  private temporaries = 0;
  private canWait = false;

  generate(steps: readonly Step[]): Generated {
    const finish = this.routine(() => this.lines.push(js`run.emit(record);`));
    const entry = this.chain(steps, finish);
    const constants = [...this.constants.values()].map((index) => js`const k${index} = table[${index}];`);
    const body = Code.lines([js`"use strict";`, ...constants, ...this.routines, js`return ${entry};`]);
    const link = compileFunction(body.source, ["table"], { filename: "rules" }) as (table: unknown[]) => Routine;
    return { entry: link([...this.constants.keys()]), sites: this.sites, canWait: this.canWait };
  }

  /** A routine that runs `steps`, then `next`. */
  private chain(steps: readonly Step[], next: Code): Code {
    return segments(steps).reduceRight((rest, segment) => {
      return this.routine(() => {
        for (const step of segment) this.step(step, rest);
        this.lines.push(js`${rest}(record, run);`);
      });
    }, next);
  }

  private routine(writeBody: () => void): Code {
    const outer = this.lines;
    this.lines = [];
    writeBody();
    const name = js`routine${this.routines.length}`;
    this.routines.push(js`const ${name} = (record, run) => {\n${Code.lines(this.lines)}\n};`);
    this.lines = outer;
    return name;
  }

  /** `rest` is used only by a step that forks, which is the last of its segment. */
  private step(step: Step, rest: Code): void {
    switch (step.kind) {
      case "sequence":
        if (forks(step)) this.write(js`return ${this.chain(step.steps, rest)}(record, run);`);
        else for (const inner of step.steps) this.step(inner, rest);
        return;
      case "branch":
        return this.block((label) => {
          for (const [condition, inner] of step.arms) {
            this.write(js`if (${this.value(condition)}) {`);
            this.step(inner, rest);
            this.write(js`break ${label};\n}`);
          }
          this.step(step.otherwise, rest);
        });
      case "drop":
        return this.write(js`return;`);
      case "effect":
        return void this.value(step.call);
      case "emit":
        return this.write(js`run.emit(${this.value(step.call)});`);
      case "split":
        return this.write(js`return run.split(record, ${this.value(step.call)}, ${rest});`);
      case "await": {
        this.canWait = true;
        const promise = this.value(step.call);
        return this.write(js`if (${promise} !== undefined) return run.suspend(record, ${promise}, ${rest});`);
      }
    }
  }

  /** Writes the statements that compute `expr`, and gives code that can no longer fail. */
  private value(expr: Expr): Code {
    switch (expr.kind) {
      case "constant":
        return this.constant(expr.value);
      case "cell":
        return js`${this.constant(expr.cell)}.value`;
      case "record":
        return js`record`;
      case "array":
        return this.array(expr.items);
      case "object": {
        const members = expr.items.map(
          (item, index) => js`${Code.identifier(expr.names[index]!)}: ${this.value(item)}`,
        );
        return js`{ ${Code.list(members)} }`;
      }
      case "call": {
        const [callee, args] = [this.value(expr.callee), expr.args.map((argument) => this.value(argument))];
        const result = this.temporary();
        this.write(js`run.site = ${this.sites.push(expr.site) - 1};\nconst ${result} = ${callee}(${Code.list(args)});`);
        return result;
      }
      case "choice": {
        const result = this.variable();
        this.write(js`if (${this.value(expr.condition)}) {`);
        this.write(js`${result} = ${this.value(expr.whenTrue)};\n} else {`);
        this.write(js`${result} = ${this.value(expr.whenFalse)};\n}`);
        return result;
      }
      case "first": {
        const result = this.variable();
        this.block((label) => {
          for (const item of expr.items)
            this.write(js`if ((${result} = ${this.value(item)}) !== ${expr.skipped}) break ${label};`);
        });
        return result;
      }
    }
  }

  private array(items: readonly Expr[]): Code {
    if (items.length <= STEPS_PER_ROUTINE) return js`[${Code.list(items.map((item) => this.value(item)))}]`;
    const result = this.temporary();
    this.write(js`const ${result} = [];`);
    for (let first = 0; first < items.length; first += STEPS_PER_ROUTINE) {
      const part = this.routine(() =>
        this.write(js`return ${this.array(items.slice(first, first + STEPS_PER_ROUTINE))};`),
      );
      this.write(js`${result}.push(...${part}(record, run));`);
    }
    return result;
  }

  private block(writeBody: (label: Code) => void): void {
    const label = js`block${this.temporaries++}`;
    this.write(js`${label}: {`);
    writeBody(label);
    this.write(js`}`);
  }

  private constant(value: unknown): Code {
    if (value === null || typeof value === "boolean") return js`${value}`;
    if (!this.constants.has(value)) this.constants.set(value, this.constants.size);
    return js`k${this.constants.get(value)!}`;
  }

  private temporary(): Code {
    return js`t${this.temporaries++}`;
  }

  private variable(): Code {
    const name = this.temporary();
    this.write(js`let ${name};`);
    return name;
  }

  private write(line: Code): void {
    this.lines.push(line);
  }
}

/** Cuts steps into the segments that become routines: each ends with a fork, or when it is long enough. */
function segments(steps: readonly Step[]): Step[][] {
  const all: Step[][] = [];
  let current: Step[] | undefined;
  for (const step of steps) {
    if (!current) all.push((current = []));
    current.push(step);
    if (current.length === STEPS_PER_ROUTINE || forks(step)) current = undefined;
  }
  return all;
}

function forks(step: Step): boolean {
  if (step.kind === "sequence") return step.steps.some(forks);
  if (step.kind === "branch") return step.arms.some(([, inner]) => forks(inner)) || forks(step.otherwise);
  return step.kind === "split" || step.kind === "await";
}
