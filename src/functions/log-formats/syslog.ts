// RFC 5424, and the older layout that RFC 3164 describes. The kernel cuts the line, and its parts get their names here.
import { tapeEnd, tapeStart } from "../../kernel/arena.js";
import { kernel } from "../../kernel/kernel.js";
import { Row, SyslogPart } from "../../kernel/layout.js";
import { keyOf } from "../../record/key.js";
import { escapesOf } from "./escapes.js";
import type { Format } from "./format.js";
import type { Line } from "./line.js";

/** In the order of `SyslogPart`. */
const KEYS = "facility severity version timestamp hostname appname procid msgid message".split(" ").map(keyOf);
const ESCAPES = escapesOf('"]');

export const syslog: Format = {
  read(line) {
    if (!kernel.call.cutSyslog(line.position, line.end, line.kind)) return false;
    for (let row = tapeStart(), end = tapeEnd(); row < end; row += Row.Size) {
      const part: SyslogPart = kernel.words[row + Row.Name]!;
      const id = part === SyslogPart.Parameter ? readParameter(line, row) : KEYS[part]!.id;
      kernel.words[row + Row.Name] = id;
    }
    return true;
  },
};

/** Undoes the escapes of its value, and gives the id of its name. */
function readParameter(line: Line, row: number): number {
  line.undoEscapesOf(row, ESCAPES);
  return line.nameAt(kernel.words[row + Row.MemberStart]!, kernel.words[row + Row.MemberEnd]!);
}
