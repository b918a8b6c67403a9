import type { Span } from "../diagnostics.js";
import type { Test } from "./behaviour.js";
import { asField, followsOthers } from "./protocol-names.js";

/** What is sure of one field. */
export interface Fact {
  readonly isPresent?: boolean;
  /** Neither missing, null nor empty. */
  readonly isFilled?: boolean;
  /** Of a missing field: the dotted names below it are missing too, since none can be a key of its own. */
  readonly coversPaths?: boolean;
  readonly isNumber?: boolean;
  readonly text?: string;
  readonly otherThan?: readonly string[];
  /** The operation or condition from which it follows. */
  readonly cause?: Span;
}

/** Fields that are gone though no fact names them, as after `e_keep_fields`. */
export interface Removal {
  readonly covers: (name: string) => boolean;
  readonly cause: Span;
  /** The top-level fields at or below which something has been written since, on any path. */
  readonly exceptions: Set<string>;
}

/** Each branch copies the facts, so only the latest are kept. To forget one is always safe. */
const MOST_FACTS = 32;
const MOST_REMOVALS = 8;
const NOTHING_SURE: Fact = {};

/** What is sure of the fields of every record that gets to some point of the rules. */
export class FieldFacts {
  constructor(
    private readonly facts = new Map<string, Fact>(),
    private removals: readonly Removal[] = [],
  ) {}

  of(name: string): Fact {
    const fact = this.facts.get(name);
    if (fact?.isPresent !== undefined) return fact;
    const top = topOf(name);
    const parent = top === name ? undefined : this.facts.get(top);
    if (parent?.coversPaths) return parent;
    const removal = this.removals.find(({ exceptions, covers }) => !exceptions.has(top) && covers(name));
    return removal ? { isPresent: false, cause: removal.cause } : (fact ?? NOTHING_SURE);
  }

  copy(): FieldFacts {
    return new FieldFacts(new Map(this.facts), this.removals);
  }

  /** The field has changed, and with it those above and below it. */
  change(name: string, fact?: Fact): void {
    for (const other of this.facts.keys()) if (areRelated(name, other)) this.facts.delete(other);
    if (fact?.isPresent !== false)
      for (const { exceptions } of this.removals) exceptions.add(topOf(name)).add(topOf(asField(name)));
    if (fact) this.learn(name, fact);
  }

  /** Some fields may have gone, and those that `removal` covers surely have. */
  remove(mayBeGone: (name: string) => boolean, removal?: Removal): void {
    for (const [name, { isPresent }] of this.facts) if (isPresent !== false && mayBeGone(name)) this.facts.delete(name);
    if (removal) this.removals = [...this.removals.slice(1 - MOST_REMOVALS), removal];
  }

  /** Any field may have been written. */
  clear(): void {
    this.facts.clear();
    this.removals = [];
  }

  /** Keeps what holds whichever of two ways a record has come. */
  merge(other: FieldFacts): FieldFacts {
    for (const [name, one] of this.facts) {
      const two = other.facts.get(name);
      if (!two) this.facts.delete(name);
      else if (one !== two) this.facts.set(name, agreement(one, two));
    }
    this.removals = this.removals.filter((removal) => other.removals.includes(removal));
    return this;
  }

  /** The facts of the records for which `test` comes out as `outcome`; undefined where there can be none. */
  where(test: Test | undefined, outcome: boolean, cause: Span | undefined): FieldFacts | undefined {
    const facts = this.copy();
    return facts.assume(test, outcome, cause) ? facts : undefined;
  }

  /** Adds what follows from the outcome, and tells whether it is possible. */
  private assume(test: Test | undefined, outcome: boolean, cause: Span | undefined): boolean {
    if (!test) return true;
    if ("operands" in test) {
      if (test.kind === "not") return this.assume(test.operands[0], !outcome, cause);
      const holdsForAll = outcome === (test.kind === "and");
      return holdsForAll
        ? test.operands.every((operand) => this.assume(operand, outcome, cause))
        : test.operands.some((operand) => this.where(operand, outcome, cause));
    }
    const fact = this.of(test.field);
    if (test.kind === "has") {
      if (fact.isPresent === undefined) this.learn(test.field, { ...fact, isPresent: outcome, cause });
      return fact.isPresent !== !outcome;
    }
    const { text } = test;
    const otherThan = fact.otherThan ?? [];
    if (!outcome) {
      this.learn(test.field, { ...fact, otherThan: [...otherThan.slice(1 - MOST_FACTS), text] });
      return fact.text !== text;
    }
    this.learn(test.field, { isPresent: true, isFilled: text !== "", text, cause });
    return fact.isPresent !== false && (fact.text ?? text) === text && !otherThan.includes(text);
  }

  private learn(name: string, fact: Fact): void {
    if (followsOthers(name)) return;
    this.facts.delete(name);
    if (this.facts.set(name, fact).size > MOST_FACTS) this.facts.delete(this.facts.keys().next().value!);
  }
}

/** The same, or one a path into the other. */
export function areRelated(one: string, other: string): boolean {
  [one, other] = [asField(one), asField(other)];
  if (one.length > other.length) [one, other] = [other, one];
  return one.length === other.length ? one === other : other[one.length] === "." && other.startsWith(one);
}

/** The top-level field into which a dotted name leads. */
export function topOf(name: string): string {
  const dot = name.indexOf(".");
  return dot === -1 ? name : name.slice(0, dot);
}

function agreement(one: Fact, other: Fact): Fact {
  const same = <Key extends keyof Fact>(key: Key) => (one[key] === other[key] ? one[key] : undefined);
  return {
    isPresent: same("isPresent"),
    coversPaths: same("coversPaths"),
    isFilled: same("isFilled"),
    isNumber: same("isNumber"),
    text: same("text"),
    otherThan: one.otherThan?.filter((text) => other.otherThan?.includes(text)),
    cause: one.cause,
  };
}
