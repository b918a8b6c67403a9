import { codePointLength } from "../values/code-points.js";
import { type Problem, PROBLEMS } from "./problems.js";

export type { Problem };

/** A stretch of the rule text, as offsets. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface Position {
  readonly line: number;
  readonly column: number;
}

/** The edit that a quick fix applies: `text` takes the place of `span`. */
export interface Fix {
  readonly span: Span;
  readonly text: string;
}

export interface Diagnostic extends Position {
  readonly code: string;
  readonly severity: "error" | "warning";
  readonly message: string;
  readonly hint: string | undefined;
  readonly span: Span;
  /** Present where the right spelling is known. */
  readonly fix?: Fix;
  /** All of it as a terminal shows it: the place, the message, the line, a caret and the hint. */
  readonly rendered: string;
}

/** Every mistake of a program. `line` and `column` are those of the first. */
export class CompileError extends Error {
  override readonly name = "CompileError";
  readonly line: number;
  readonly column: number;

  constructor(readonly diagnostics: readonly Diagnostic[]) {
    super(diagnostics.map(({ rendered }) => rendered).join("\n\n"));
    const first = diagnostics.find(({ severity }) => severity === "error");
    this.line = first?.line ?? 1;
    this.column = first?.column ?? 1;
  }
}

interface Finding extends Pick<Diagnostic, "span" | "message" | "hint" | "fix"> {
  readonly problem: Problem;
}

/** Warnings that follow from the rest of the program, and so are the cause of no failure in their place. */
const OF_THE_WHOLE = new Set<Problem>(["unguardedSecret", "unreachable", "goneField", "skippedWrite", "noEffect"]);
/** Errors that are shown, and as many warnings. Finding the column of each takes as long as its line is. */
export const MOST_SHOWN = 100;
/** Characters that are shown of a long line, before and after the start of the mistake. */
const CONTEXT = 80;
const WIDE = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\u3000-\u303f\uff01-\uff60\p{EPres}]/gu;

/** Collects the mistakes of one rule text. */
export class Diagnostics {
  private readonly found: Finding[] = [];
  private readonly silenced = new Map<string, Span[]>();
  private readonly lineStarts = [0];

  constructor(
    readonly text: string,
    private readonly fileName: string,
    /** As long as the text, but without its credentials. */
    readonly redactedText = () => text,
    /** Puts advice, which names the functions of SLS, into the words of the dialect; undefined where it has none. */
    readonly respell = (advice: string): string | undefined => advice,
    /** How far to the right the text stands in its file. */
    private readonly indent = 0,
  ) {
    for (const { index } of text.matchAll(/\n/g)) this.lineStarts.push(index + 1);
  }

  /** In the order of the text: the first errors and the first warnings, and where there are more, how many. */
  get all(): Diagnostic[] {
    const inOrder = this.found.toSorted(byPlace);
    const errors = inOrder.filter(({ problem }) => severityOf(problem) === "error");
    const warnings = inOrder
      .filter(({ problem }) => severityOf(problem) === "warning")
      .filter((warning) => !this.isSilenced(warning));
    const shown = [...firstOf(errors, "moreErrors"), ...firstOf(warnings, "moreWarnings")];
    // It is true of most rules that mask, and must not stand before a warning that names a mistake in them.
    const isLast = ({ problem }: Finding) => Number(problem === "unguardedSecret");
    return shown
      .sort((one, other) => isLast(one) - isLast(other) || byPlace(one, other))
      .map((finding) => this.render(finding));
  }

  /** Where the errors so far are. */
  get errorSpans(): Span[] {
    return this.found.filter(({ problem }) => severityOf(problem) === "error").map(({ span }) => span);
  }

  report(problem: Problem, span: Span, message: string, hint?: string, fix?: Fix): void {
    this.found.push({ problem, span: bare(span), message, hint, fix });
  }

  /**
   * Reports a warning. Where a constant at that place is known to fail, the warning tells why, and so becomes the hint
   * of that failure.
   */
  warn(problem: Problem, span: Span, message: string, hint: string, fix?: Fix): void {
    // It would write stars over a credential.
    if (fix && this.source(fix.span) !== this.text.slice(fix.span.start, fix.span.end)) fix = undefined;
    const isExplained = (failure: Finding) =>
      !failure.fix &&
      contains(failure.span, span) &&
      (failure.problem === "alwaysFails" ||
        (failure.problem === "badConstant" && (!failure.hint || contains(span, failure.span))));
    const position =
      this.found.length > 2 * MOST_SHOWN || OF_THE_WHOLE.has(problem) ? -1 : this.found.findIndex(isExplained);
    if (position === -1) this.report(problem, span, message, hint, fix);
    else this.found[position] = { ...this.found[position]!, hint: `${message}: ${hint}`, fix };
  }

  /** Leaves out the warnings with this code that start inside `span`. */
  silence(code: string, span: Span): void {
    if (!this.silenced.get(code)?.push(span)) this.silenced.set(code, [span]);
  }

  /** As the rules spell it, without credentials. */
  source({ start, end }: Span): string {
    return this.redactedText().slice(start, end);
  }

  /** Both count from 1, the column in code points. */
  position(offset: number): Position {
    let [low, high] = [0, this.lineStarts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.lineStarts[middle]! <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: this.indent + codePointLength(this.text.slice(this.lineStarts[low], offset)) + 1 };
  }

  private isSilenced({ problem, span: { start } }: Finding): boolean {
    return this.silenced.get(PROBLEMS[problem][0])?.some((span) => contains(span, { start, end: start })) ?? false;
  }

  private render({ problem, span, message, ...advice }: Finding): Diagnostic {
    const [code, severity] = [PROBLEMS[problem][0], severityOf(problem)];
    const { line, column } = this.position(span.start);
    const clauses = advice.hint?.split("; ").flatMap((clause) => this.respell(clause) ?? []);
    const [hint, fix] = [clauses?.join("; ") || undefined, advice.fix && this.applicable(advice.fix)];
    const heading = `${this.fileName}:${line}:${column}: ${severity}[${code}]: ${message}`;
    const rendered = [heading, ...this.underline(line, span, hint)].join("\n");
    return { code, severity, message, hint, span, line, column, rendered, ...(fix && { fix }) };
  }

  /** A fix that was made of concealed text would put stars in the place of a credential. */
  private applicable({ span, text: advice }: Fix): Fix | undefined {
    const text = this.respell(advice);
    const isIntact = this.source(span) === this.text.slice(span.start, span.end);
    return text !== undefined && isIntact ? { span: bare(span), text } : undefined;
  }

  private underline(line: number, { start, end }: Span, hint: string | undefined): string[] {
    const text = this.redactedText();
    const lineStart = this.lineStarts[line - 1]!;
    const lineEnd = (this.lineStarts[line] ?? text.length + 1) - 1;
    const from = Math.max(lineStart, start - CONTEXT);
    const to = Math.min(lineEnd, start + CONTEXT);
    const before = (from > lineStart ? "…" : "") + text.slice(from, start);
    const shown = before + text.slice(start, to) + (to < lineEnd ? "…" : "");
    const carets = "^".repeat(Math.max(1, blank(text.slice(start, Math.min(end, to))).length));
    const gutter = " ".repeat(String(line).length + 2);
    const lines = [`  ${line} | ${shown.trimEnd()}`, `${gutter} | ${blank(before)}${carets}`];
    return hint === undefined ? lines : [...lines, `${gutter} = ${hint}`];
  }
}

/** A token is a span too, and its text may be a secret. */
function bare({ start, end }: Span): Span {
  return { start, end };
}

export function contains(outer: Span, inner: Span): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

function severityOf(problem: Problem): Diagnostic["severity"] {
  return PROBLEMS[problem][0].startsWith("W") ? "warning" : "error";
}

function byPlace(one: Finding, other: Finding): number {
  return one.span.start - other.span.start;
}

function firstOf(findings: Finding[], more: Problem): Finding[] {
  const left = findings.length - MOST_SHOWN;
  if (left <= 1) return findings;
  const message = `${left} more ${severityOf(more)}s, from here on, are not shown`;
  return [
    ...findings.slice(0, MOST_SHOWN),
    { problem: more, span: findings[MOST_SHOWN]!.span, message, hint: undefined },
  ];
}

/** White space as wide as the text is on a terminal. */
export function blank(text: string): string {
  return text.replace(WIDE, "  ").replace(/[^\t]/gu, " ");
}
