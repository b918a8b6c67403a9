import { Ascii } from "../../kernel/ascii.js";
import { excerpt, RuleError } from "../../runtime/errors.js";
import type { Span } from "../span.js";
import { DAY, daysOf, daysOfWeekDate, ISO_WEEKS, MONDAY, weekdayOf, type WeekRule } from "./calendar.js";
import { DateTime, wallOf } from "./datetime.js";
import { type FixedField, FixedLayout, type FixedPart } from "./fixed-layout.js";
import { isSpace, literal, NO_MATCH, type Punctuation, scanner, Slot, spaces, type Step } from "./scanner.js";
import { fixedZone } from "./zone.js";

/** What a `%` and a letter read. */
export interface Directive {
  readonly slot: Slot;
  readonly step: Step;
  readonly fixed?: FixedField | undefined;
  readonly isTwelveHour?: boolean;
  readonly weekRule?: WeekRule;
}

/** A language of `%` formats for reading times: Python's or MySQL's. */
export interface Notation {
  /** A directive, or the format that the letter is short for. Throws for a letter that has no meaning. */
  readonly directive: (letter: string) => Directive | string;
  /** For a format that reads no year. */
  readonly defaultYear: number;
  /** Whether a week without a weekday means its first day. Else it means nothing. */
  readonly isWeekEnough: boolean;
}

/** A format for reading times, compiled. */
export class Layout {
  private readonly scan: (text: string, fields: Int32Array) => number;
  /** The last directive that fills each slot. */
  private readonly filled: (Directive | undefined)[] = new Array<undefined>(Slot.ignored + 1).fill(undefined);
  /** Every reading fills the same slots, so the others keep their defaults. */
  private readonly fields = new Int32Array(this.filled.length);
  private readonly weekRule: WeekRule | undefined;
  private readonly fixedParts: (FixedPart | undefined)[] = [];
  private readonly fixed: FixedLayout | undefined;

  constructor(
    readonly format: string,
    notation: Notation,
  ) {
    const steps: (Step | Punctuation)[] = [];
    this.compile(format, notation, steps, new Set());
    this.scan = scanner(steps);
    this.fixed = FixedLayout.of(this.fixedParts);
    this.fields.set([notation.defaultYear, 1, 1]);
    if (notation.isWeekEnough || this.reads(Slot.weekday)) this.weekRule = this.filled[Slot.week]?.weekRule;
    this.fields[Slot.weekday] = this.weekRule?.firstWeekday ?? MONDAY;
  }

  reads(slot: Slot): boolean {
    return this.filled[slot] !== undefined;
  }

  parse(text: string | Span): DateTime {
    if (typeof text !== "string") {
      return this.fixed?.read(text.start, text.end, this.fields) ? this.build() : this.parse(text.text());
    }
    const end = this.scan(text, this.fields);
    if (end === text.length) return this.build();
    const rest = end === NO_MATCH ? "" : `: ${excerpt(text.slice(end))} is left over`;
    throw new RuleError(`${excerpt(text)} does not fit the format ${excerpt(this.format)}${rest}`);
  }

  /** Undefined where the text has another shape. `yearOf` chooses the year for a format that has none. */
  tryParse(text: string, yearOf?: (month: number, day: number) => number): DateTime | undefined {
    const { fields } = this;
    if (this.scan(text, fields) !== text.length) return undefined;
    if (yearOf && !this.reads(Slot.year)) fields[Slot.year] = yearOf(fields[Slot.month]!, fields[Slot.day]!);
    return this.build();
  }

  private compile(format: string, notation: Notation, steps: (Step | Punctuation)[], seen: Set<string>): void {
    for (let index = 0; index < format.length; index++) {
      const character = format[index]!;
      if (isSpace(character.charCodeAt(0))) {
        if (steps.at(-1) === spaces) continue;
        steps.push(spaces);
        this.fixedParts.push(Ascii.Space);
      } else if (character !== "%" || format[++index] === "%") {
        steps.push(literal(character));
        this.fixedParts.push(character.charCodeAt(0));
      } else {
        const letter = format[index];
        if (letter === undefined) throw new RuleError("the format ends in a lone %", "a percent sign is %%");
        const directive = notation.directive(letter);
        if (typeof directive === "string") {
          this.compile(directive, notation, steps, seen);
          continue;
        }
        if (seen.has(letter)) throw new RuleError(`the format reads %${letter} twice`);
        seen.add(letter);
        this.filled[directive.slot] = directive;
        steps.push(directive.step);
        this.fixedParts.push(directive.fixed && { slot: directive.slot, field: directive.fixed });
      }
    }
  }

  private build(): DateTime {
    const { fields, filled } = this;
    let hour = fields[Slot.hour]!;
    if (filled[Slot.hour]?.isTwelveHour) hour = (hour % 12) + 12 * fields[Slot.isAfternoon]!;
    const year = fields[Slot.year]!;
    const minute = fields[Slot.minute]!;
    const second = fields[Slot.second]!;
    const days = this.daysByCount();
    const wall =
      days === undefined
        ? wallOf(year, fields[Slot.month]!, fields[Slot.day]!, hour, minute, second)
        : days * DAY + wallOf(1970, 1, 1, hour, minute, second);
    return new DateTime(wall, fields[Slot.microsecond]!, filled[Slot.offset] ? fixedZone(fields[Slot.offset]!) : null);
  }

  /** A day of the year, or a week, takes the place of month and day. */
  private daysByCount(): number | undefined {
    const { fields, weekRule } = this;
    if (this.reads(Slot.dayOfYear)) return daysOf(fields[Slot.year]!, 1, fields[Slot.dayOfYear]!);
    if (weekRule === undefined) return undefined;
    const year = fields[this.reads(Slot.weekYear) ? Slot.weekYear : Slot.year]!;
    // Python takes week 0 for week 1 in a year that has no days before that.
    const hasWeekZero = weekRule === ISO_WEEKS || weekdayOf(daysOf(year, 1, 1)) !== weekRule.firstWeekday;
    return daysOfWeekDate(year, Math.max(fields[Slot.week]!, hasWeekZero ? 0 : 1), fields[Slot.weekday]!, weekRule);
  }
}
