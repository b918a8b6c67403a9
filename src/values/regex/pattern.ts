import { cached } from "../../runtime/cache.js";
import { checkValueSize } from "../../runtime/limits.js";
import { checkMemory } from "../../runtime/memory.js";
import { CONTAINER_BYTES, ITEM_BYTES } from "../footprint.js";
import { Engines, type Use } from "./engines.js";
import type { Match } from "./matcher.js";
import { parsePattern } from "./parser.js";
import { expand, lastCapture, parseTemplate, type Template } from "./template.js";

export type { Match };

/** `+` keeps its pieces apart, and the garbage collector would copy them all again and again. `join` makes one of them. */
const MOST_LOOSE_PIECES = 256;

/** A compiled regular expression, with the syntax and the meaning that Python's `re` gives it. */
export class Pattern {
  readonly groupCount: number;
  /** The numbers of the groups that have each name. */
  readonly names: ReadonlyMap<string, readonly number[]>;
  private readonly engines: Engines;
  private readonly first: Use;
  private readonly start: Use;
  private readonly whole: Use;
  private readonly all: Use;

  constructor(readonly source: string) {
    const tree = parsePattern(source);
    this.groupCount = tree.groupCount;
    this.names = tree.names;
    this.engines = new Engines(tree);
    this.first = this.engines.useFor("anywhere");
    this.start = this.engines.useFor("start");
    this.whole = this.engines.useFor("whole");
    this.all = this.engines.useFor("all");
  }

  /** Whether a search runs on the linear matcher. */
  get isLinear(): boolean {
    return this.first.isLinear;
  }

  /** Moves the pattern to the linear matcher for good. False where it cannot be linear. */
  becomeLinear(): boolean {
    return this.engines.becomeLinear();
  }

  isFoundIn(text: string): boolean {
    return this.engines.matcherFor(text, this.first).test(text, "anywhere");
  }

  matchesStart(text: string): boolean {
    return this.engines.matcherFor(text, this.start).test(text, "start");
  }

  matchesWhole(text: string): boolean {
    return this.engines.matcherFor(text, this.whole).test(text, "whole");
  }

  /** `re.search`. For all the matches of a text use `matches`, which reads it once. */
  search(text: string, from = 0): Match | null {
    return this.engines.matcherFor(text, this.first).find(text, from, "anywhere");
  }

  /** `re.match`. */
  matchStart(text: string, from = 0): Match | null {
    return this.engines.matcherFor(text, this.start).find(text, from, "start");
  }

  /** `re.fullmatch`. */
  matchWhole(text: string): Match | null {
    return this.engines.matcherFor(text, this.whole).find(text, 0, "whole");
  }

  /** `re.finditer`, up to `most` matches. */
  matches(text: string, most = Infinity): Match[] {
    const matcher = this.engines.matcherFor(text, this.all);
    const matches: Match[] = [];
    let match: Match | null = null;
    let size = 0;
    while (matches.length < most && (match = this.engines.next(matcher, text, match))) {
      // Groups can overlap, so together they can be far longer than the text.
      for (let group = 1; group < match.length; group++) size += match[group]?.length || 1;
      checkValueSize(size);
      checkMemory(matches.push(match) * (CONTAINER_BYTES + match.length * ITEM_BYTES));
    }
    return matches;
  }

  /** Of several groups with the name, the last that took part. */
  group(match: Match, name: string): string | undefined {
    return lastCapture(match, this.names.get(name) ?? []);
  }

  /** Reads a replacement with `\1` and `\g<name>`. */
  template(source: string): Template {
    return parseTemplate(source, this);
  }

  /** `re.sub`, for up to `most` matches. */
  replace(text: string, template: Template, most = Infinity): string {
    const matcher = this.engines.matcherFor(text, this.all);
    let joined = "";
    let recent = "";
    let copied = 0;
    let match: Match | null = null;
    for (let count = 0; count < most && (match = this.engines.next(matcher, text, match)); count++) {
      const piece = text.slice(copied, match.index) + expand(template, match);
      if (count % MOST_LOOSE_PIECES < MOST_LOOSE_PIECES - 1) recent += piece;
      else [joined, recent] = [joined + [recent, piece].join(""), ""];
      copied = match.index + match[0].length;
      checkValueSize(joined.length + recent.length);
    }
    checkValueSize(joined.length + recent.length + text.length - copied);
    return joined + recent + text.slice(copied);
  }

  /** `re.split`, at up to `most` matches: the pieces, and between them the groups of each match. */
  split(text: string, most = Infinity): (string | null)[] {
    const pieces: (string | null)[] = [];
    let copied = 0;
    for (const match of this.matches(text, most)) {
      pieces.push(text.slice(copied, match.index));
      for (let group = 1; group <= this.groupCount; group++) pieces.push(match[group] ?? null);
      copied = match.index + match[0].length;
    }
    pieces.push(text.slice(copied));
    return pieces;
  }
}

export const compilePattern = cached((source) => new Pattern(source));

/** `re.escape`. */
export function escapePattern(text: string): string {
  const escaped = text.replace(/[()[\]{}?*+\-|^$\\.&~# \t-\r]/g, "\\$&");
  checkValueSize(escaped.length);
  return escaped;
}
