import type { Span } from "../../../language/diagnostics.js";
import { element } from "./dom.js";

export interface Mark extends Span {
  readonly className: string;
}

/** Colouring more than this would make typing lag. */
const COLOURED_LENGTH = 100_000;

/**
 * A transparent textarea over a coloured copy of its text. Typing, undo, input methods and screen readers are the
 * browser's own.
 */
export class Editor {
  private readonly layer = element("div", "layer");
  private underlines: readonly Mark[] = [];

  constructor(
    readonly area: HTMLTextAreaElement,
    private readonly colour: (text: string) => Mark[],
  ) {
    this.layer.ariaHidden = "true";
    area.before(this.layer);
    // The underlines were for the text as it was.
    area.addEventListener("input", () => this.underline([]));
  }

  underline(marks: readonly Mark[]): void {
    this.underlines = marks;
    this.paint();
  }

  select({ start, end }: Span): void {
    this.area.focus({ preventScroll: true });
    this.area.setSelectionRange(start, end);
    this.lineAt(start).line.scrollIntoView({ block: "nearest" });
  }

  /** Only `execCommand` edits a textarea in a way that can be undone. */
  replace({ start, end }: Span, text: string): void {
    this.area.focus({ preventScroll: true });
    this.area.setSelectionRange(start, end);
    document.execCommand("insertText", false, text);
  }

  /** Where in the window the character at `offset` is. */
  boxAt(offset: number): DOMRect {
    const { line, column } = this.lineAt(offset);
    const pieces = document.createTreeWalker(line, NodeFilter.SHOW_TEXT);
    for (let rest = column, piece = pieces.nextNode(); piece instanceof Text; piece = pieces.nextNode()) {
      if (rest < piece.length) {
        const range = new Range();
        range.setStart(piece, rest);
        range.setEnd(piece, rest + 1);
        return range.getBoundingClientRect();
      }
      rest -= piece.length;
    }
    return line.getBoundingClientRect();
  }

  private lineAt(offset: number): { line: Element; column: number } {
    const before = this.area.value.slice(0, offset).split("\n");
    return { line: this.layer.children[before.length - 1]!, column: before.at(-1)!.length };
  }

  private paint(): void {
    const text = this.area.value;
    const classes = new Array<string>(text.length + 1).fill("");
    const colours = text.length > COLOURED_LENGTH ? [] : this.colour(text);
    for (const { start, end, className } of colours) classes.fill(className, start, end);
    for (const { start, end, className } of this.underlines) {
      for (let at = start; at < Math.min(Math.max(end, start + 1), classes.length); at++)
        classes[at] += ` ${className}`;
    }
    const lines = new DocumentFragment();
    let start = 0;
    for (const line of text.split("\n")) {
      // The space stands for the line's end, where something can be missing.
      lines.append(paintLine(`${line} `, classes.slice(start, (start += line.length + 1))));
    }
    this.layer.replaceChildren(lines);
  }
}

function paintLine(text: string, classes: readonly string[]): HTMLElement {
  const line = element("div", "line");
  for (let start = 0, end = 1; end <= text.length; end++) {
    if (classes[end] === classes[start]) continue;
    const piece = text.slice(start, end);
    line.append(classes[start] ? element("span", classes[start]!, piece) : piece);
    start = end;
  }
  return line;
}
