import { isUtf8 } from "node:buffer";
import { firstLineNotUtf8 } from "../../values/text-file.js";
import type { Chunk } from "./line-splitter.js";

/** A few letters or a line's end, each with the zero byte that it has in UTF-16. */
const UTF_16 = /(?:[ -~]\0){4}|\r\0\n/;

/** The warning for a chunk that is not all in the character set that it was read in. */
export function describeMisreading({ bytes, origin }: Chunk, encoding = "UTF-8"): string | undefined {
  const place = (index: number) => `line ${origin.lines?.[index] ?? origin.firstLine + index} of ${origin.file}`;
  const text = bytes.includes(0) ? bytes.toString("latin1") : "";
  const start = text.search(UTF_16);
  if (start !== -1) {
    return (
      `${place(text.slice(0, start).split("\n").length - 1)} looks like UTF-16, unlike the start of the file; ` +
      "its bytes are kept. Windows PowerShell's >> appends in UTF-16: cut the file there, and name both parts"
    );
  }
  if (isUtf8(bytes)) return undefined;
  return (
    `${place(firstLineNotUtf8(bytes))} is not ${encoding}; its bytes are kept. ` +
    "If the file has another character set, name that with --encoding"
  );
}
