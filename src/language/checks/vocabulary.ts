import type { Span } from "../diagnostics.js";
import type { Argument, Checker } from "./behaviour.js";
import type { Named } from "./field-names.js";
import { quoted } from "./quoting.js";

const COMMON_NAME = new RegExp(
  "^(?:__\\w+__|message|msg|content|body|log|line|payload|level|severity|status|code|method|path|url|uri|host|hostname|service|" +
    "user|username|name|email|phone|card|password|token|ip|client|time|timestamp|ts|date|duration|latency|ms|bytes|size|count|" +
    "[a-z_.]+[_.](?:id|ip|ms|name|time|code|addr|agent|level|number))$",
);

/** The names of fields that a program has, by which a slip or a missing `v` shows once all of it is read. */
export class Vocabulary {
  private readonly uses = new Map<string, Named & { readonly position: number }>();
  /** Where each was first written, and how many names had been used by then. */
  private readonly writes = new Map<string, { readonly span: Span; readonly position: number }>();
  private readonly suspects: { literal: Argument; consequence: string; isLikely: boolean }[] = [];

  constructor(private readonly checker: Checker) {}

  isWritten(name: string): boolean {
    return this.writes.has(name);
  }

  isFirstWrittenAfter(name: string, { end }: Span): boolean {
    return (this.writes.get(name)?.span.start ?? -1) >= end;
  }

  isUsed(name: string): boolean {
    return this.uses.has(name);
  }

  noteUse(use: Named): void {
    if (!this.uses.has(use.name)) this.uses.set(use.name, { ...use, position: this.uses.size });
  }

  noteWrite({ name, span }: Named): void {
    if (!this.writes.has(name)) this.writes.set(name, { span, position: this.uses.size });
  }

  /** Text stands where the value of a field would make more sense. */
  suspectName(literal: Argument, consequence: string, isLikely = false): void {
    if (literal.text !== undefined && /^[A-Za-z_@][\w.:@-]*$/.test(literal.text))
      this.suspects.push({ literal, consequence, isLikely });
  }

  finish(): void {
    for (const { literal, consequence, isLikely } of this.suspects) {
      const name = literal.text!;
      if (!isLikely && !this.uses.has(name) && !COMMON_NAME.test(name)) continue;
      const message = `${quoted(name)} is text, not the field of that name, so ${consequence}`;
      this.checker.warn("nameForValue", literal, message, { write: `v(${quoted(name)})` });
    }
    this.findSlips();
  }

  /** A name that is used and never written, beside a like one that was written before and is never used. */
  private findSlips(): void {
    const unused = new Map<string, string>();
    for (const name of this.writes.keys())
      if (!this.uses.has(name)) for (const form of formsOf(name)) unused.set(form, name);
    if (unused.size === 0) return;
    for (const use of this.uses.values()) {
      if (this.writes.has(use.name)) continue;
      const meant = formsOf(use.name)
        .flatMap((form) => unused.get(form) ?? [])
        .find((name) => this.writes.get(name)!.position <= use.position && isSlipFor(use.name, name));
      if (meant === undefined) continue;
      const message = `no rule writes ${use.name}, but one before this writes ${meant}`;
      const write = this.checker.source(use).replace(use.name, () => meant);
      this.checker.warn("misspeltField", use, message, { hint: `did you mean ${meant}?`, write });
    }
  }
}

const fold = (name: string) => name.toLowerCase().replace(/(?<=.)[_.-](?=.)/g, "");

/** The name, and all that it becomes without one letter. Names that are one slip apart share one of these. */
function formsOf(name: string): string[] {
  const whole = fold(name);
  if (whole.length < 4 || whole.length > 40) return [whole];
  return [whole, ...Array.from(whole, (_, position) => whole.slice(0, position) + whole.slice(position + 1))];
}

/** `ip1` and `ip2`, `tag` and `tags`, or `date` and `data` are different names. */
function isSlipFor(used: string, written: string): boolean {
  const [one, other] = [fold(used), fold(written)];
  if (one === other) return true;
  const letters = (name: string) => name.replace(/\d/g, "");
  if (letters(one) === letters(other) || one.startsWith(other) || other.startsWith(one) || one[0] !== other[0])
    return false;
  const isReordered = [...one].sort().join() === [...other].sort().join();
  const words = (name: string) => name.split(/[_.-]/);
  const differsInShortWord = words(used).some((word) => word.length < 3 && !words(written).includes(word));
  return (
    !differsInShortWord && (isReordered || Math.max(one.length, other.length) >= (one.length === other.length ? 7 : 5))
  );
}
