import { surroundings } from "../../editing/caret.js";
import { type QuickFix, quickFixes } from "../../editing/fixes.js";
import type { Problem } from "../../editing/problems.js";
import { signaturePieces } from "../../editing/signature.js";
import type { Vocabulary } from "../../editing/vocabulary.js";
import { colourRules } from "./colours.js";
import { Completion } from "./completion.js";
import { button, byId, element, prose } from "./dom.js";
import { Editor } from "./editor.js";

const INDENT = "    ";

/** The editor of the rules, with its problems and the signature of the call at the caret. */
export class RuleEditor extends Editor {
  private readonly problems = byId("problems", HTMLUListElement);
  private readonly signature = byId("signature", HTMLDivElement);
  private readonly hint = [...this.signature.childNodes];

  constructor(private readonly vocabulary: () => Vocabulary) {
    super(byId("rules", HTMLTextAreaElement), (text) => colourRules(text, vocabulary()));
    new Completion(this, byId("suggestions", HTMLUListElement), vocabulary);
    this.area.addEventListener("keydown", (event) => this.indent(event));
    for (const event of ["input", "selectionchange"]) document.addEventListener(event, () => this.showSignature());
  }

  showProblems(problems: readonly Problem[]): void {
    this.underline(problems.map(({ span, severity }) => ({ ...span, className: `underline-${severity}` })));
    this.area.ariaInvalid = String(problems.some(({ severity }) => severity === "error"));
    const buttons = this.fixButtons(problems);
    const items = problems.map((problem, index) => element("li", "", this.problem(problem), ...buttons[index]!));
    this.problems.replaceChildren(...items);
  }

  private problem({ severity, span, line, column, code, message, hint }: Problem): HTMLElement {
    const text = element("span", "", message, hint !== undefined && element("em", "", ` — ${hint}`));
    const place = element("code", "", `${line}:${column}`);
    return button(`problem ${severity}`, () => this.select(span), place, text, element("small", "", code));
  }

  private fixButtons(problems: readonly Problem[]): HTMLElement[][] {
    const { value } = this.area;
    // Until the next answer comes, the list is of the text as it was.
    const apply = ({ span, text }: QuickFix) => this.area.value === value && this.replace(span, text);
    return quickFixes(problems, value, this.vocabulary()).map((fixes) =>
      fixes.map((fix) => button("control fix", () => apply(fix), fix.title)),
    );
  }

  private showSignature(): void {
    const { callee, parameter } = surroundings(this.area.value, this.area.selectionStart, this.vocabulary());
    if (!callee) return this.signature.replaceChildren(...this.hint);
    const pieces = signaturePieces(callee).map(({ text, parameter: own }) =>
      own && own === parameter ? element("mark", "", text.replace(own.name, `${own.name}: ${own.type}`)) : text,
    );
    this.signature.replaceChildren(
      element("code", "", element("span", callee.kind, callee.name), ...pieces),
      element("p", "", ...prose(callee.summary)),
    );
  }

  /** A new line starts as deep as the last, and deeper after an opening bracket. */
  private indent(event: KeyboardEvent): void {
    if (event.key !== "Enter" || event.defaultPrevented || event.isComposing) return;
    event.preventDefault();
    const { value, selectionStart: start, selectionEnd: end } = this.area;
    const line = value.slice(0, start).split("\n").at(-1)!;
    this.replace({ start, end }, `\n${/^[ \t]*/.exec(line)![0]}${/[([{]$/.test(line.trimEnd()) ? INDENT : ""}`);
  }
}
