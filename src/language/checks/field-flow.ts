import { MODES } from "../../record/mode.js";
import type { Span } from "../diagnostics.js";
import type { CheckedCall, Checker, Effects } from "./behaviour.js";
import { areRelated, type Fact, type FieldFacts, topOf } from "./field-facts.js";
import { type Named, namesIn, selectorOf } from "./field-names.js";
import { addArgument } from "./quoting.js";
import type { Vocabulary } from "./vocabulary.js";

/** A value that `e_set` wrote, and that nothing has read or sent yet. */
interface UnusedWrite extends Named {
  /** How many conditions deep it stands. An operation that is deeper may not run. */
  depth: number;
}

const MOST_UNUSED_WRITES = 32;

/** Applies what operations do to what is known of the fields, and warns of reads and writes that are in vain. */
export class FieldFlow {
  private unused: UnusedWrite[] = [];
  private depth = 0;
  private mayHaveFlatPaths = false;

  constructor(
    private readonly checker: Checker,
    private readonly vocabulary: Vocabulary,
  ) {}

  conditionally(run: () => void): void {
    this.depth++;
    run();
    this.depth--;
    // From another arm of the same branch, a removal must not seem to follow it.
    for (const write of this.unused) write.depth = Math.min(write.depth, this.depth);
  }

  /** Any field may have been read. */
  forgetWrites(): void {
    this.unused = [];
  }

  /** Something has run of which nothing is known. */
  forget(facts: FieldFacts): void {
    facts.clear();
    this.unused = [];
    this.mayHaveFlatPaths = true;
  }

  read({ effects, behaviour }: CheckedCall, facts: FieldFacts): void {
    if (!effects?.reads && !effects?.renames) return;
    const names = namesIn([effects.reads ?? [], effects.renames?.map(([from]) => from) ?? []]);
    if (!names) return this.forgetWrites();
    for (const read of names) {
      this.vocabulary.noteUse(read);
      this.unused = this.unused.filter(({ name }) => !areRelated(name, read.name));
    }
    // A function that tries several fields needs only one of them.
    const needed =
      behaviour.returns === "field" && names.some(({ name }) => facts.of(name).isPresent !== false) ? [] : names;
    for (const read of needed) {
      const { isPresent, cause } = facts.of(read.name);
      if (isPresent !== false || (effects.renames && selectorOf(read.name, effects.arePatterns).isPattern)) continue;
      const message = `the field ${read.name} cannot exist here, after ${this.describe(cause!)}`;
      this.checker.warn("goneField", read, message, "read it before it goes, or by the name that it has now");
    }
  }

  apply(call: CheckedCall, facts: FieldFacts): void {
    const { effects, span } = call;
    if (!effects) return this.forget(facts);
    if (effects.writes) this.write(effects, span, facts);
    if (effects.sets) this.set(effects, span, facts);
    if (effects.removes) this.remove(effects, span, facts);
    if (effects.keeps) this.keep(effects, span, facts);
    if (effects.renames) this.rename(effects, span, facts);
  }

  private write({ reads, writes, mode }: Effects, span: Span, facts: FieldFacts): void {
    const names = namesIn(writes!);
    if (!names) return this.forget(facts);
    const [source, ...others] = namesIn(reads ?? []) ?? [];
    for (const written of names) {
      // Nothing is extracted from a field that is empty.
      const isSource = others.length === 0 && written.name === source?.name;
      const fact = isSource ? { isPresent: true, isFilled: true } : facts.of(written.name);
      if (this.isSkipped(written, fact, mode, isSource ? "it is the field that is read" : undefined)) continue;
      this.noteWrite(written, facts, facts.of(written.name).isPresent ? { isPresent: true, cause: span } : undefined);
    }
  }

  private set({ sets, mode }: Effects, span: Span, facts: FieldFacts): void {
    const overwrites = !mode || mode.converted === MODES.overwrite;
    for (const [key, value] of sets!) {
      const [written] = namesIn(key) ?? [];
      if (!written) return this.forget(facts);
      const before = facts.of(written.name);
      if (value.constant === null || this.isSkipped(written, before, mode)) continue;
      const isFilled = value.constant !== undefined && value.constant !== "";
      if (overwrites && isFilled) this.discard((name) => name === written.name, span);
      const isNumber = overwrites && value.kind === "number" ? true : undefined;
      const isPresent = isFilled || before.isPresent ? true : undefined;
      this.noteWrite(written, facts, { isPresent, isFilled: overwrites && isFilled, isNumber, cause: span });
      const isPlain = !written.name.includes(".") && !written.name.startsWith("__");
      if (isPlain) this.unused = [...this.unused.slice(1 - MOST_UNUSED_WRITES), { ...written, depth: this.depth }];
    }
  }

  private remove({ removes, arePatterns }: Effects, cause: Span, facts: FieldFacts): void {
    const names = namesIn(removes!);
    if (!names) return facts.remove(() => true);
    for (const removed of names) {
      const { isPattern, matches } = selectorOf(removed.name, arePatterns);
      this.vocabulary.noteUse(removed);
      this.discard((name) => matches(name) === true, cause);
      if (isPattern || removed.name.includes(".")) {
        const covers = (name: string) => !name.startsWith("__") && matches(name) === true;
        const mayBeGone = (name: string) => matches(topOf(name)) !== false || matches(name) !== false;
        facts.remove(mayBeGone, { covers, cause, exceptions: new Set() });
      }
      facts.change(removed.name, this.missingAfter(cause));
    }
  }

  private keep({ keeps, arePatterns }: Effects, cause: Span, facts: FieldFacts): void {
    const names = namesIn(keeps!);
    if (!names) return facts.remove(() => true);
    const tops = new Set(names.map(({ name }) => topOf(name)));
    const patterns = names.filter(({ name }) => /\W/.test(name)).map(({ name }) => selectorOf(name, arePatterns));
    for (const kept of names) {
      this.vocabulary.noteUse(kept);
      const { isPresent, cause } = facts.of(kept.name);
      if (isPresent !== false || selectorOf(kept.name, arePatterns).isPattern) continue;
      const message = `the field ${kept.name} cannot exist here, after ${this.describe(cause!)}`;
      this.checker.warn(
        "goneField",
        kept,
        message,
        "list all the fields to keep in one call, by the names that they have now",
      );
    }
    const covers = (name: string) =>
      !name.startsWith("__") &&
      !tops.has(topOf(name)) &&
      patterns.every(({ matches }) => matches(name) === false && matches(topOf(name)) === false);
    this.discard(covers, cause);
    const whole = new Set(names.map(({ name }) => name));
    facts.remove((name) => !whole.has(name), { covers, cause, exceptions: new Set() });
  }

  private rename({ renames, arePatterns }: Effects, cause: Span, facts: FieldFacts): void {
    for (const pair of renames!) {
      const [from, to] = namesIn(pair) ?? [];
      // A pattern's groups can make any new name.
      if (!from || !to || to.name.includes("\\")) return this.forget(facts);
      if (selectorOf(from.name, arePatterns).isPattern) {
        facts.remove(() => true);
        this.unused = [];
      }
      if (from.name === to.name) continue;
      this.noteWrite(to, facts, undefined);
      if (!areRelated(from.name, to.name)) facts.change(from.name, this.missingAfter(cause));
    }
  }

  private missingAfter(cause: Span): Fact {
    return { isPresent: false, coversPaths: !this.mayHaveFlatPaths, cause };
  }

  private noteWrite(written: Named, facts: FieldFacts, fact: Fact | undefined): void {
    this.vocabulary.noteWrite(written);
    this.mayHaveFlatPaths ||= written.name.includes(".");
    // What it held may stay, or decide whether the mode writes.
    this.unused = this.unused.filter(({ name }) => !areRelated(name, written.name));
    facts.change(written.name, fact);
  }

  private isSkipped(written: Named, fact: Fact, mode: Effects["mode"], reason?: string): boolean {
    const { replaces, name } = mode?.converted ?? MODES.overwrite;
    if (replaces === "any" || !(replaces === "none" ? fact.isPresent : fact.isFilled)) return false;
    const why = reason ?? `it has a value after ${this.describe(fact.cause!)}`;
    const message = `${written.name} is never written: ${why}, and the mode ${name} keeps that value`;
    const advice = mode!.isGiven ? { write: '"overwrite"' } : addArgument('mode="overwrite"', mode!, this.checker);
    this.checker.warn("skippedWrite", mode!, message, advice);
    return true;
  }

  private discard(isLost: (name: string) => boolean, cause: Span): void {
    for (const write of this.unused) {
      if (write.depth < this.depth || !isLost(write.name)) continue;
      const message = `what is written to ${write.name} is never used: it is lost in ${this.describe(cause)}`;
      this.checker.warn("noEffect", write, message, "leave the write out, or keep the field");
    }
    this.unused = this.unused.filter(({ name }) => !isLost(name));
  }

  private describe(cause: Span): string {
    const source = this.checker.source({ span: cause }).replace(/\s+/g, " ");
    return source.length > 60 ? `${source.slice(0, 60)}…` : source;
  }
}
