import { Ascii } from "../../kernel/ascii.js";
import { type Key, keyOf } from "../../record/key.js";
import { type Column, skipQuoted } from "./columns.js";
import { BLANKS, byteSet, DIGITS, LETTERS } from "./cursor.js";
import type { Escapes } from "./escapes.js";
import type { Line } from "./line.js";

const METHOD = byteSet(/[\w-]/);
const WORD = byteSet(/[^ ]/);

interface RequestNames {
  readonly method: string;
  readonly target: string;
  readonly protocol: string;
  /** Of the request as a whole, where the format has that part. */
  readonly whole?: string;
}

/** `"GET /a HTTP/1.1"`. A server logs whatever it was sent, so a request that has no such parts still fits. */
export function request(names: RequestNames, escapes?: Escapes): Column {
  const [method, target, protocol] = [keyOf(names.method), keyOf(names.target), keyOf(names.protocol)];
  const whole: Key | undefined = names.whole === undefined ? undefined : keyOf(names.whole);

  function addParts(line: Line, start: number, end: number): void {
    const methodEnd = line.endOfRun(start, METHOD);
    const targetStart = line.endOfRun(methodEnd, BLANKS);
    if (methodEnd === start || targetStart === methodEnd || targetStart >= end) return;
    const lastWord = line.startOfRun(targetStart, end, WORD);
    const hasProtocol = lastWord > targetStart && isProtocol(line, lastWord, end);
    // Without its whole, a request would be lost if it were not cut somehow.
    if (!hasProtocol && whole && line.byteAt(targetStart) !== Ascii.Slash) return;
    line.addUnlessDash(method, start, methodEnd);
    line.addUnlessDash(
      target,
      targetStart,
      hasProtocol ? line.startOfRun(targetStart, lastWord, BLANKS) : end,
      escapes,
    );
    if (hasProtocol) line.addUnlessDash(protocol, lastWord, end, escapes);
  }

  return {
    names: [...(whole ? [whole] : []), method, target, protocol],
    read(line) {
      const start = line.position + 1;
      if (!skipQuoted(line, escapes)) return false;
      const end = line.position - 1;
      if (whole) line.addUnlessDash(whole, start, end, escapes);
      addParts(line, start, line.startOfRun(start, end, BLANKS));
      return true;
    },
  };
}

/** `HTTP/2`, `RTSP/1.0` and the like, or `-`. */
function isProtocol(line: Line, start: number, end: number): boolean {
  const slash = line.endOfRun(start, LETTERS);
  if (slash === start) return end === start + 1 && line.byteAt(start) === Ascii.Minus;
  return line.byteAt(slash) === Ascii.Slash && DIGITS[line.byteAt(slash + 1)] === 1;
}
