import { isUtf8 } from "node:buffer";
import { readFileSync } from "node:fs";
import { getSystemErrorMap } from "node:util";
import { LoglatheError, messageOf } from "../runtime/errors.js";

export type TextEncoding = "utf-8" | "utf-16le" | "utf-16be";

export function unreadableFile(path: string, cause: unknown): LoglatheError {
  const reason = getSystemErrorMap().get((cause as NodeJS.ErrnoException).errno ?? 0)?.[1] ?? messageOf(cause);
  return new LoglatheError("file", `cannot read ${path}: ${reason}`, { cause });
}

/** A file that a person wrote, such as rules or a configuration, however their editor saved it. */
export function readTextFile(path: string): string {
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    throw unreadableFile(path, error);
  }
  const encoding = detectEncoding(bytes);
  if (encoding === "utf-8" && !isUtf8(bytes)) {
    const line = firstLineNotUtf8(bytes) + 1;
    throw new LoglatheError(
      "file",
      `${path}:${line}: this line is not UTF-8, and its code page cannot be told; save the file as UTF-8`,
    );
  }
  return new TextDecoder(encoding).decode(bytes).replace(/\r\n?/g, "\n");
}

/** Counted from 0. */
export function firstLineNotUtf8(bytes: Buffer): number {
  const lines = bytes.toString("latin1").split("\n");
  return lines.findIndex((line) => !isUtf8(Buffer.from(line, "latin1")));
}

/** By the byte-order mark, or else by the zero bytes that ASCII has in UTF-16. */
export function detectEncoding([first, second, third, fourth]: Uint8Array): TextEncoding {
  if ((first === 0xff && second === 0xfe) || (first && second === 0 && third && fourth === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second && third === 0 && fourth)) return "utf-16be";
  return "utf-8";
}
