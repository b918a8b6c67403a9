import { type Surroundings, surroundings } from "../../editing/caret.js";
import { narrow, replacedSpan, type Suggestion, suggest } from "../../editing/suggestions.js";
import type { Vocabulary } from "../../editing/vocabulary.js";
import { element, prose } from "./dom.js";
import type { Editor } from "./editor.js";

const CLASS_NAMES: Record<Suggestion["kind"], string> = {
  operation: "operation",
  expression: "expression",
  "bare operation": "operation",
  constant: "number",
  keyword: "keyword",
  choice: "string",
};

const MARGIN = 8;

/** The list that opens at the caret. While it is closed, Tab leaves the editor as it does any field. */
export class Completion {
  private suggestions: readonly Suggestion[] = [];
  private chosen = 0;

  constructor(
    private readonly editor: Editor,
    private readonly list: HTMLElement,
    private readonly vocabulary: () => Vocabulary,
  ) {
    const { area } = editor;
    area.addEventListener("keydown", (event) => !event.isComposing && this.press(event) && event.preventDefault());
    area.addEventListener("input", (event) => {
      const { data, inputType } = event as InputEvent;
      if (data?.length === 1 || (inputType === "deleteContentBackward" && !list.hidden)) this.open("while typing");
      else this.close();
    });
    for (const event of ["blur", "pointerdown", "wheel"]) area.addEventListener(event, () => this.close());
  }

  /** Gives whether the key was for the list. */
  private press({ key, ctrlKey, shiftKey }: KeyboardEvent): boolean {
    if (key === " " && ctrlKey) return (this.open("on request"), true);
    if (this.list.hidden) return false;
    if (key === "ArrowDown" || key === "ArrowUp") this.choose(this.chosen + (key === "ArrowDown" ? 1 : -1));
    else if (key === "Enter" || (key === "Tab" && !shiftKey)) this.accept(this.chosen);
    else if (key === "Escape") this.close();
    else return (/^(?:Arrow|Home|End|Page)/.test(key) && this.close(), false);
    return true;
  }

  private open(when: "while typing" | "on request"): void {
    const place = this.place();
    const all = place.typed || when === "on request" ? suggest(place, this.vocabulary()) : [];
    this.suggestions = narrow(all, place.typed?.text ?? "");
    // A name that is whole, such as DROP, must not take the Enter that follows it.
    if (this.suggestions.length === 0 || insertionOf(this.suggestions[0]!) === place.typed?.text) return this.close();
    this.list.replaceChildren(...this.suggestions.map((suggestion, index) => this.option(suggestion, index)));
    this.list.hidden = false;
    this.position(this.editor.boxAt(place.typed?.start ?? this.editor.area.selectionStart));
    this.choose(0);
  }

  private place(): Surroundings {
    const { value, selectionStart } = this.editor.area;
    return surroundings(value, selectionStart, this.vocabulary());
  }

  private option({ kind, text, summary }: Suggestion, index: number): HTMLElement {
    const option = element("li", "", element("code", CLASS_NAMES[kind], text), element("span", "", ...prose(summary)));
    option.id = `suggestion-${index}`;
    option.role = "option";
    option.addEventListener("mousedown", (event) => {
      event.preventDefault();
      this.accept(index);
    });
    return option;
  }

  private position({ left, top, bottom }: DOMRect): void {
    const { style, offsetWidth, offsetHeight } = this.list;
    style.left = `${Math.max(MARGIN, Math.min(left - MARGIN, innerWidth - offsetWidth - MARGIN))}px`;
    style.top = `${bottom + offsetHeight + MARGIN > innerHeight ? top - offsetHeight - 4 : bottom + 4}px`;
  }

  private choose(index: number): void {
    this.chosen = (index + this.suggestions.length) % this.suggestions.length;
    for (const [at, option] of [...this.list.children].entries()) option.ariaSelected = String(at === this.chosen);
    const option = this.list.children[this.chosen]!;
    option.scrollIntoView({ block: "nearest" });
    this.editor.area.setAttribute("aria-activedescendant", option.id);
  }

  private accept(index: number): void {
    const text = insertionOf(this.suggestions[index]!);
    const { value, selectionStart } = this.editor.area;
    this.editor.replace(replacedSpan(text, value, selectionStart, this.place()), text);
    this.close();
  }

  private close(): void {
    this.list.hidden = true;
    this.editor.area.removeAttribute("aria-activedescendant");
  }
}

function insertionOf({ kind, text }: Suggestion): string {
  return kind === "operation" || kind === "expression" ? `${text}(` : text;
}
