import { readClass, readEscape, readGroupNumber } from "./escapes.js";
import { FLAG_LETTER, type Flags, foldingOf, readFlags } from "./flags.js";
import { withOtherCases } from "./folding.js";
import { GroupTable } from "./groups.js";
import { originOf } from "./origins.js";
import { Scanner } from "./scanner.js";
import type { Members, Range } from "./sets.js";
import { type Anchor, isReversible, type Node, type Tree, widthOf } from "./tree.js";

const DEEPEST = 200;
const LARGEST_COUNT = 2 ** 32 - 2;
const NEWLINE: Range = [10, 10];
const EMPTY: Node = { kind: "sequence", items: [] };

/** Reads the syntax of Python's `re`, and besides `(?<name>…)`, `\p{…}` and repeated group names. */
export function parsePattern(source: string, describePlace = originOf(source)): Tree {
  return new Parser(new Scanner(source, describePlace)).parse();
}

class Parser {
  private readonly groups: GroupTable;
  /** A conditional may test a group that comes later. */
  private readonly testedGroups: [number: number, position: number][] = [];
  private flags: Flags = "";
  private depth = 0;
  private isAtStart = true;

  constructor(private readonly scanner: Scanner) {
    this.groups = new GroupTable(scanner);
  }

  parse(): Tree {
    const root = this.alternation();
    if (!this.scanner.isAtEnd) this.scanner.fail("unbalanced parenthesis");
    for (const [number, position] of this.testedGroups) this.groups.checkNumber(number, position);
    return { root, groupCount: this.groups.count, names: this.groups.names };
  }

  private alternation(): Node {
    const items = this.branches();
    return items.length === 1 ? items[0]! : { kind: "alternation", items };
  }

  private branches(): Node[] {
    const branches = [this.sequence()];
    while (this.scanner.accept("|")) {
      this.isAtStart = false;
      branches.push(this.sequence());
    }
    return branches;
  }

  private sequence(): Node {
    const { scanner } = this;
    const items: Node[] = [];
    let whyNoRepeat: string | undefined = "nothing to repeat";
    while (!scanner.isAtEnd && scanner.peek() !== "|" && scanner.peek() !== ")") {
      if (this.skipComment()) continue;
      const start = scanner.position;
      const counts = this.counts();
      if (counts) {
        if (whyNoRepeat) scanner.fail(whyNoRepeat, start);
        items.push(this.repeat(items.pop()!, ...counts));
        whyNoRepeat = "multiple repeat";
        continue;
      }
      const assertion = this.assertion();
      const item = assertion ?? this.atom();
      if (!item) continue;
      items.push(item);
      whyNoRepeat = assertion && "nothing to repeat";
      this.isAtStart = false;
    }
    return items.length === 1 ? items[0]! : { kind: "sequence", items };
  }

  private skipComment(): boolean {
    const { scanner } = this;
    const start = scanner.position;
    if (scanner.accept("(?#")) {
      while (!scanner.accept(")")) {
        if (scanner.isAtEnd) scanner.fail("missing ), unterminated comment", start);
        if (scanner.next() === "\\") scanner.next();
      }
    } else if (this.flags.includes("x")) {
      scanner.takeWhile(scanner.peek() === "#" ? /[^\n]/ : /[\t-\r ]/);
    }
    return scanner.position > start;
  }

  /** A quantifier's bounds. Braces that hold no counts are plain characters. */
  private counts(): [min: number, max: number] | undefined {
    const { scanner } = this;
    const start = scanner.position;
    if (scanner.accept("*")) return [0, Infinity];
    if (scanner.accept("+")) return [1, Infinity];
    if (scanner.accept("?")) return [0, 1];
    if (scanner.peek(1) === "}" || !scanner.accept("{")) return undefined;
    const low = scanner.takeWhile(/\d/);
    const high = scanner.accept(",") ? scanner.takeWhile(/\d/) : low;
    if (!scanner.accept("}")) {
      scanner.position = start;
      return undefined;
    }
    if (Math.max(Number(low), Number(high)) > LARGEST_COUNT) scanner.fail("the repetition number is too large", start);
    const [min, max] = [Number(low), high === "" ? Infinity : Number(high)];
    return min <= max ? [min, max] : scanner.fail("min repeat greater than max repeat", start);
  }

  private repeat(body: Node, min: number, max: number): Node {
    if (!this.scanner.accept("+")) return { kind: "repeat", min, max, isLazy: this.scanner.accept("?"), body };
    // CPython gives nothing back from a single round of a possessive repeat either.
    const round: Node = body.kind === "set" ? body : { kind: "atomic", body };
    return { kind: "atomic", body: { kind: "repeat", min, max, isLazy: false, body: round } };
  }

  private assertion(): Node | undefined {
    const { scanner, flags } = this;
    const at = (anchor: Anchor): Node => ({ kind: "anchor", anchor });
    if (scanner.accept("^")) return at(flags.includes("m") ? "lineStart" : "start");
    if (scanner.accept("$")) return at(flags.includes("m") ? "lineEnd" : "endOrLastNewline");
    if (scanner.accept("\\A")) return at("start");
    if (scanner.accept("\\Z")) return at("end");
    const isNegated = scanner.accept("\\B");
    if (isNegated || scanner.accept("\\b")) return { kind: "boundary", isNegated, isAscii: flags.includes("a") };
    return undefined;
  }

  /** Undefined for flags, which match nothing. */
  private atom(): Node | undefined {
    const { scanner, flags } = this;
    const start = scanner.position;
    const character = scanner.next();
    switch (character) {
      case "(":
        return scanner.accept("?") ? this.extension(start) : this.groups.define(undefined, () => this.body(start));
      case ".":
        return this.set(flags.includes("s") ? [] : [NEWLINE], [], true);
      case "[": {
        const isNegated = scanner.accept("^");
        const { ranges, escapes } = readClass(scanner, start, flags.includes("a"));
        return this.set(ranges, escapes, isNegated);
      }
      case "\\":
        return this.escape(start);
      default:
        return this.literal(character.codePointAt(0)!);
    }
  }

  private escape(start: number): Node {
    const number = readGroupNumber(this.scanner);
    if (number !== undefined) {
      this.groups.checkNumber(number, start);
      return this.reference([number], start);
    }
    const escaped = readEscape(this.scanner, start, this.flags.includes("a"));
    return typeof escaped === "number" ? this.literal(escaped) : this.set([], [escaped]);
  }

  private literal(codePoint: number): Node {
    return this.set([[codePoint, codePoint]], []);
  }

  private set(listed: readonly Range[], escapes: readonly Members[], isNegated = false): Node {
    const ranges = [...withOtherCases(listed, foldingOf(this.flags)), ...escapes.flatMap(({ ranges }) => ranges)];
    return { kind: "set", set: { ranges, properties: escapes.flatMap(({ properties }) => properties), isNegated } };
  }

  private reference(groups: readonly number[], start: number): Node {
    return { kind: "reference", groups, folding: foldingOf(this.flags), width: this.groups.widthOf(groups, start) };
  }

  /** What follows `(?`. */
  private extension(start: number): Node | undefined {
    const { scanner, groups } = this;
    if (scanner.accept(":")) return this.body(start);
    if (scanner.accept(">")) return { kind: "atomic", body: this.body(start) };
    if (scanner.accept("(")) return this.conditional(start);
    if (scanner.accept("&JSON)")) return { kind: "json" };
    if (scanner.accept("P=")) return this.reference(groups.named(scanner.takeName(")", "group name"), start), start);
    const look = ["=", "!", "<=", "<!"].find((mark) => scanner.accept(mark));
    if (look) return this.look(start, look.startsWith("<"), look.endsWith("!"));
    if (scanner.accept("P<") || scanner.accept("<")) return groups.define(groups.readNewName(), () => this.body(start));
    if (FLAG_LETTER.test(scanner.peek()) || scanner.peek() === "-") return this.flagged(start);
    return scanner.fail(scanner.isAtEnd ? "unexpected end of pattern" : `unknown extension ?${scanner.peek()}`, start);
  }

  private look(start: number, isBehind: boolean, isNegated: boolean): Node {
    const body = this.body(start);
    const [min, max] = widthOf(body);
    if (isBehind && (min !== max || min > LARGEST_COUNT) && !isReversible(body)) {
      this.scanner.fail("a look-behind that holds a group or a back-reference must have a fixed width", start);
    }
    return { kind: "look", isBehind, isNegated, body };
  }

  private conditional(start: number): Node {
    const name = this.scanner.takeName(")", "group name");
    const isNumber = /^\d+$/.test(name);
    if (isNumber) this.testedGroups.push([Number(name), start]);
    const groups = isNumber ? [Number(name)] : this.groups.named(name, start);
    const [yes = EMPTY, no = EMPTY, surplus] = this.enclosed(start, () => this.branches());
    if (surplus) this.scanner.fail("conditional with more than two branches", start);
    return { kind: "conditional", groups, items: [yes, no] };
  }

  private flagged(start: number): Node | undefined {
    const outer = this.flags;
    this.flags = readFlags(this.scanner, outer);
    if (this.scanner.next() === ")") {
      if (this.isAtStart) return undefined;
      this.scanner.fail("global flags not at the start of the pattern", start, "flags for one part are (?i:…)");
    }
    const body = this.body(start);
    this.flags = outer;
    return body;
  }

  private body(start: number): Node {
    return this.enclosed(start, () => this.alternation());
  }

  private enclosed<T>(start: number, read: () => T): T {
    if (++this.depth > DEEPEST) this.scanner.fail(`groups nested more than ${DEEPEST} deep`, start);
    this.isAtStart = false;
    const inside = read();
    if (!this.scanner.accept(")")) this.scanner.fail("missing ), unterminated subpattern", start);
    this.depth--;
    return inside;
  }
}
