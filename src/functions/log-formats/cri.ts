// What containerd and CRI-O write for each line of a container: `TIME STREAM TAG LOG`.
import { Ascii } from "../../kernel/ascii.js";
import type { Cursor } from "./cursor.js";
import { type Format, keysOf } from "./format.js";
import { skipIsoTime } from "./times.js";

const KEYS = keysOf("time", "stream", "logtag", "log");

export const cri: Format = {
  names: Object.values(KEYS),
  keepsBlanks: true,
  read: (line) =>
    line.take(KEYS.time, skipIsoTime) &&
    line.skip(Ascii.Space) &&
    line.take(KEYS.stream, skipStream) &&
    line.skip(Ascii.Space) &&
    line.take(KEYS.logtag, skipTags) &&
    (line.skip(Ascii.Space) || line.isAtEnd) &&
    line.takeRest(KEYS.log),
};

function skipStream(line: Cursor): boolean {
  return line.skipText("stdout") || line.skipText("stderr");
}

/** `F` for a full line or `P` for a partial one. The interface reserves further tags, each after a colon. */
function skipTags(line: Cursor): boolean {
  return (line.skipText("F") || line.skipText("P")) && (!line.skip(Ascii.Colon) || line.skipWord());
}
