import { type Document, Scalar, visit } from "yaml";

/** What pasting from a web page or a word processor brings along. YAML takes these for text, not for white space. */
const PASTED = String.raw`[\u00a0\u202f\u2007\u200b\u2060\ufeff]`;
/** Where one stands in the place of layout: at an end of the text, after a colon, or before a comment. */
const AS_LAYOUT = new RegExp(String.raw`(?<=(?:^|\n) *-?|:)${PASTED}|${PASTED}(?=$|\n|#)`);

/** Where the text begins with what an editor shows as a space or not at all, a complaint that names it. */
export function describeInvisible(text: string): string | undefined {
  if (!/^(?![ \t\n])[\p{C}\p{Z}]/u.test(text)) return undefined;
  const code = text.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0");
  const advice = /^[\u00a0\u202f\u2007]/.test(text) ? ", a no-break space; use an ordinary one" : "; remove it";
  return `has the invisible character U+${code}${advice}`;
}

/** The offsets of invisible characters that stand for layout in a YAML document. Inside quotes they are text. */
export function invisibleLayout(document: Document, text: string): number[] {
  const offsets: number[] = [];
  if (!new RegExp(PASTED).test(text)) return offsets;
  visit(document, {
    Scalar(_, { type, range }) {
      const offset = type === Scalar.PLAIN && range ? text.slice(range[0], range[1]).search(AS_LAYOUT) : -1;
      if (offset !== -1) offsets.push(range![0] + offset);
    },
  });
  return offsets;
}

/** The offset of the first invisible character on the line of a fault. */
export function invisibleOnLine(text: string, position: number): number[] {
  const start = text.slice(0, position).lastIndexOf("\n") + 1;
  const column = text.slice(start).split("\n", 1)[0]!.search(new RegExp(PASTED));
  return column === -1 ? [] : [start + column];
}
