// A line of syslog: its priority, the header of either RFC or Cisco's, and its message. Files lack the priority.
import { Ascii } from "../../ascii";
import { Kind, Register, SyslogPart } from "../../layout";
import { LANE, reserveArena, set } from "../blocks";
import { byteAt } from "../bytes";
import { pushRow } from "../rows";
import { rewindTape, tapeMark } from "./parts";
import { laneOf, skipDigits } from "./skips";
import { takeHeader3164 } from "./syslog-3164";
import { takeHeader5424 } from "./syslog-5424";
import { takeHeaderCisco } from "./syslog-cisco";

// prettier-ignore
const FACILITIES: StaticArray<string> = [
  "kern", "user", "mail", "daemon", "auth", "syslog", "lpr", "news",
  "uucp", "cron", "authpriv", "ftp", "ntp", "audit", "alert", "clockd",
  "local0", "local1", "local2", "local3", "local4", "local5", "local6", "local7",
];
const SEVERITIES: StaticArray<string> = ["emerg", "alert", "crit", "err", "warning", "notice", "info", "debug"];

/** Adds the parts of the line to the tape, each with its `SyslogPart` for a name. Whether the line fits. */
export function cutSyslog(start: usize, end: usize, kind: i32): bool {
  const hasPriority = byteAt(start, end) === Ascii.Less;
  const header = hasPriority ? takePriority(start + 1, end) : start;
  if (header === 0) return false;
  const mark = tapeMark();
  const message =
    takeHeader5424(header, end, kind) ||
    rewindTape(mark) ||
    takeHeader3164(header, end, kind, hasPriority) ||
    rewindTape(mark) ||
    takeHeaderCisco(header, end, kind);
  if (message) pushRow(SyslogPart.Message, kind, message, end, message, end);
  return message !== 0;
}

function takePriority(start: usize, end: usize): usize {
  const closing = skipDigits(start, end);
  if (closing === 0 || closing > start + 3 || byteAt(closing, end) !== Ascii.Greater) return 0;
  let priority = 0;
  for (let digit = start; digit < closing; digit++) priority = 10 * priority + load<u8>(digit) - Ascii.Zero;
  if (priority >> 3 >= FACILITIES.length) return 0;
  pushWord(SyslogPart.Facility, unchecked(FACILITIES[priority >> 3]));
  pushWord(SyslogPart.Severity, unchecked(SEVERITIES[priority & 7]));
  return closing + 1;
}

// @inline
function pushWord(part: i32, word: string): void {
  const start = reserveArena(LANE);
  const end = start + usize(word.length);
  v128.store(start, laneOf(word));
  set(Register.ArenaTop, end);
  pushRow(part, Kind.Text, start, end, start, end);
}
