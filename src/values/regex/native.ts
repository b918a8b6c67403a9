import { RuleError } from "../../runtime/errors.js";
import { advance, type Match, type Matcher, type Placement } from "./matcher.js";
import { translate, type Translation } from "./translate.js";
import { canBeEmpty, childrenOf, type Node } from "./tree.js";
import { type Variant, variantChooser } from "./variants.js";

/**
 * Whether V8 gives the translation Python's meaning. It does not where
 * - a round of a repeat can match nothing: V8 refuses that round;
 * - a round can pass a group by: V8 forgets what the group held before;
 * - a back-reference can meet an unset group, which V8 takes for empty, or has to ignore case.
 */
export function suitsV8(root: Node): boolean {
  const certain: number[] = [];
  let groupsSeen = 0;

  function suits(node: Node): boolean {
    const [certainBefore, seenBefore] = [certain.length, groupsSeen];
    const mayBeSkipped = (child: Node) => {
      const result = suits(child);
      certain.length = certainBefore;
      return result;
    };
    switch (node.kind) {
      case "conditional":
      case "json":
        return false;
      case "reference":
        return node.folding === "none" && node.groups.length === 1 && certain.includes(node.groups[0]!);
      case "group":
        groupsSeen++;
        certain.push(node.number);
        return suits(node.body);
      case "alternation":
        return node.items.every(mayBeSkipped);
      case "look":
        return node.isNegated ? mayBeSkipped(node.body) : suits(node.body);
      case "repeat": {
        if (!suits(node.body)) return false;
        const setsEveryGroup = certain.length - certainBefore === groupsSeen - seenBefore;
        if (node.min === 0) certain.length = certainBefore;
        return node.max <= 1 || (setsEveryGroup && !canBeEmpty(node.body));
      }
      default:
        return childrenOf(node).every(suits);
    }
  }

  return suits(root);
}

/** The matcher for a text on which V8 has run out of memory, if there is one. */
export type Fallback = (text: string, placement: Placement) => Matcher | undefined;

/** Runs a pattern on V8's engine, in the fastest variant that the text allows. */
export class NativeMatcher implements Matcher {
  private readonly plain: Expressions;
  private readonly others: Partial<Record<Variant, Expressions>> = {};
  private readonly variantFor: (text: string) => Variant;

  constructor(
    private readonly root: Node,
    private readonly fallback?: Fallback,
  ) {
    this.plain = new Expressions(root, "plain", fallback);
    this.variantFor = variantChooser(root);
  }

  find(text: string, from: number, placement: Placement): Match | null {
    return this.suitedTo(text).find(text, from, placement);
  }

  test(text: string, placement: Placement): boolean {
    return this.suitedTo(text).test(text, placement);
  }

  /** Reads the text, so ask once for all its matches. */
  suitedTo(text: string): Matcher {
    const variant = this.variantFor(text);
    return variant === "plain"
      ? this.plain
      : (this.others[variant] ??= new Expressions(this.root, variant, this.fallback));
  }
}

/** One variant's `RegExp` for each placement. V8 compiles each when it first runs. */
export class Expressions implements Matcher {
  private readonly anywhere: RegExp;
  private start: RegExp | undefined = undefined;
  private whole: RegExp | undefined = undefined;
  private readonly translation: Translation;
  private readonly isUnicode: boolean;
  private readonly hasOwnCaptures: boolean;

  constructor(
    root: Node,
    variant: Variant,
    private readonly fallback?: Fallback,
  ) {
    this.translation = translate(root, variant);
    this.isUnicode = variant === "unicode";
    this.hasOwnCaptures = this.translation.captureCount >= this.translation.captures.length;
    this.anywhere = this.create("", "g");
  }

  find(text: string, from: number, placement: Placement): Match | null {
    const expression = this.placed(placement);
    expression.lastIndex = from;
    let match: RegExpExecArray | null;
    try {
      match = expression.exec(text);
    } catch (error) {
      return this.insteadOf(error, text, placement).find(text, from, placement);
    }
    if (match === null) return null;
    // V8 can find an empty match between the halves of a surrogate pair.
    if (this.isUnicode && advance(text, match.index - 1) > match.index) {
      return this.find(text, match.index + 1, placement);
    }
    return this.hasOwnCaptures ? this.renumbered(match) : match;
  }

  test(text: string, placement: Placement): boolean {
    if (this.isUnicode) return this.find(text, 0, placement) !== null;
    const expression = this.placed(placement);
    expression.lastIndex = 0;
    try {
      return expression.test(text);
    } catch (error) {
      return this.insteadOf(error, text, placement).test(text, placement);
    }
  }

  private insteadOf(error: unknown, text: string, placement: Placement): Matcher {
    const matcher = this.fallback?.(text, placement);
    if (!matcher) throw tooLarge(error);
    return matcher;
  }

  private placed(placement: Placement): RegExp {
    if (placement === "anywhere") return this.anywhere;
    return placement === "start" ? (this.start ??= this.create("", "y")) : (this.whole ??= this.create("$", "y"));
  }

  private create(suffix: string, flag: string): RegExp {
    try {
      return new RegExp(this.translation.source + suffix, this.isUnicode ? `${flag}u` : flag);
    } catch (error) {
      throw tooLarge(error);
    }
  }

  private renumbered(match: RegExpExecArray): Match {
    const groups = this.translation.captures.map((capture) => match[capture]);
    return Object.assign(groups as [string], { index: match.index });
  }
}

function tooLarge(error: unknown): RuleError {
  const isCompiling = error instanceof SyntaxError;
  return new RuleError(isCompiling ? "the pattern is too large" : "the pattern needs too much memory on this text");
}
