import { beforeRiskyWork, type Remedy } from "../../runtime/overrun.js";
import { Backtracker } from "./backtracker.js";
import { isExponential } from "./linear/ambiguity.js";
import { canBeLinear, LinearMatcher } from "./linear/linear-matcher.js";
import { LinearSearch } from "./linear/search.js";
import { advance, type Match, type Matcher, type Placement } from "./matcher.js";
import { NativeMatcher, suitsV8 } from "./native.js";
import { mayPreferEmpty } from "./shortcuts.js";
import { isSlow } from "./slowness.js";
import type { Tree } from "./tree.js";

/** The backtracker's memory grows with the text. */
const LONGEST_FOR_BACKTRACKER = 16_384;

/** What is asked of a pattern: one match in some place, or all matches. */
type Request = Placement | "all";

/** One way of using a pattern. `(a+)+` is quick to search with, and exponential where it must match a whole text. */
export interface Use {
  readonly isWhole: boolean;
  isLinear: boolean;
  readonly remedy: Remedy;
}

/**
 * Chooses who runs a pattern. V8 is the fastest and has ordinary patterns; the backtracker has those that V8 would get
 * wrong. The linear matcher takes over from both where analysis finds a pattern exponential, or after an overrun.
 */
export class Engines {
  private readonly native: NativeMatcher | undefined;
  private readonly linear: LinearMatcher | undefined;
  private readonly backtracker: Backtracker;
  private readonly uses: Use[] = [];
  private readonly mayPreferEmpty: boolean;
  private readonly startsLinear: { readonly whole: boolean; readonly otherwise: boolean };

  constructor(tree: Tree) {
    const { root } = tree;
    const linear = (this.linear = canBeLinear(root) ? new LinearMatcher(tree) : undefined);
    const fallback = (text: string, placement: Placement) => linear?.searchIn(text, placement === "whole");
    this.native = suitsV8(root) ? new NativeMatcher(root, fallback) : undefined;
    this.backtracker = new Backtracker(tree);
    this.mayPreferEmpty = mayPreferEmpty(root);
    const needsLinear = (isWhole: boolean) => linear !== undefined && isExponential(root, isWhole);
    const whole = needsLinear(true);
    this.startsLinear = { whole, otherwise: whole && needsLinear(false) };
  }

  useFor(request: Request): Use {
    const isWhole = request === "whole";
    const isLinear = isWhole ? this.startsLinear.whole : this.startsLinear.otherwise;
    const use: Use = { isWhole, isLinear, remedy: (text) => !use.isLinear && this.recover(text, request) };
    this.uses.push(use);
    return use;
  }

  /** Reads the text, so ask once for all its matches. */
  matcherFor(text: string, use: Use): Matcher {
    const isLinear = use.isLinear || (!this.native && text.length > LONGEST_FOR_BACKTRACKER);
    const search = isLinear ? this.linear?.searchIn(text, use.isWhole) : undefined;
    if (search) return search;
    beforeRiskyWork(use.remedy, text);
    return this.backtrackingMatcherFor(text);
  }

  /** The match after `previous`, as `re.finditer` gives them. */
  next(matcher: Matcher, text: string, previous: Match | null): Match | null {
    const from = previous ? previous.index + previous[0].length : 0;
    if (previous?.[0] !== "") return matcher.find(text, from, "anywhere");
    // After an empty match Python looks for a longer one in the same place.
    const finder = matcher instanceof LinearSearch ? matcher : this.backtracker;
    const longer = this.mayPreferEmpty ? finder.find(text, from, "nonEmpty") : null;
    return longer ?? matcher.find(text, advance(text, from), "anywhere");
  }

  becomeLinear(): boolean {
    if (!this.linear) return false;
    for (const use of this.uses) use.isLinear = true;
    return true;
  }

  private backtrackingMatcherFor(text: string): Matcher {
    return this.native?.suitedTo(text) ?? this.backtracker;
  }

  private recover(text: string, request: Request): boolean {
    if (!this.linear) return false;
    const matcher = this.backtrackingMatcherFor(text);
    const trial = (onMatch: () => void) => {
      if (request !== "all") matcher.test(text, request);
      else for (let match = null; (match = this.next(matcher, text, match));) onMatch();
    };
    const canBeHelped = isSlow(trial, text.length) && this.linear.programFor(text.length, request === "whole") !== null;
    return canBeHelped && this.becomeLinear();
  }
}
