import type { ParameterHelp, Problem, Vocabulary } from "../protocol.js";
import { surroundings } from "./caret.js";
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
    this.problems.replaceChildren(...problems.map((problem) => element("li", "", this.problem(problem))));
  }

  private problem({ severity, span, line, column, code, message, hint }: Problem): HTMLElement {
    const text = element("span", "", message, hint !== undefined && element("em", "", ` — ${hint}`));
    const place = element("code", "", `${line}:${column}`);
    return button(`problem ${severity}`, () => this.select(span), place, text, element("small", "", code));
  }

  private showSignature(): void {
    const { callee, parameter } = surroundings(this.area.value.slice(0, this.area.selectionStart), this.vocabulary());
    if (!callee) return this.signature.replaceChildren(...this.hint);
    const parameters = callee.parameters.flatMap((each, index, all) => [
      index > 0 && ", ",
      each === parameter
        ? element("mark", "", `${each.name}: ${each.type}${fallback(each)}`)
        : each.name + fallback(each),
      each.isRepeated && !all[index + 1]?.isRepeated && ", …",
    ]);
    this.signature.replaceChildren(
      element("code", "", element("span", callee.kind, callee.name), "(", ...parameters, ")"),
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

function fallback(parameter: ParameterHelp): string {
  return parameter.default === undefined ? "" : `=${parameter.default}`;
}
