// The older header of syslog, which RFC 3164 describes. A function that starts with `take` skips, and adds the parts.
import { Ascii } from "../../ascii";
import { SyslogPart } from "../../layout";
import { byteAt, isDigit } from "../bytes";
import { pushRow } from "../rows";
import { pushUnlessDash, rewindTape, tapeMark } from "./parts";
import { endOfSpaces, endOfWord, isBreakAt, laneOf, skipByte, skipShape } from "./skips";
import { skipIsoTime, skipMonthToClock } from "./times";

// prettier-ignore
const LEVELS: StaticArray<string> = [
  "trace", "debug", "info", "notice", "warn", "warning", "error", "severe", "critical", "fatal", "panic",
];

/** A program that logs to the local socket sends no host name, and some devices send no tag. */
export function takeHeader3164(start: usize, end: usize, kind: i32, hasPriority: bool): usize {
  const time = endOfSpaces(start, end);
  // rsyslog's files have the time in RFC 3339, but so do many logs that are no syslog.
  const needsHostAndTag = !hasPriority && isDigit(byteAt(time, end));
  const timeEnd = skipMonthToClock(time, end) || skipIsoTime(time, end);
  if (timeEnd === 0) return 0;
  pushRow(SyslogPart.Timestamp, kind, time, timeEnd, time, timeEnd);
  const space = skipByte(timeEnd, end, Ascii.Colon) || timeEnd;
  if (space === end) return needsHostAndTag ? 0 : end;
  const host = endOfSpaces(space, end);
  if (host === space) return 0;

  const hostEnd = takeHostname(host, end, kind);
  if (!hasPriority && hostEnd !== 0 && isLevel(host, hostEnd)) return 0;
  const tag = endOfSpaces(hostEnd || host, end);
  if (isSecurityEvent(tag, end)) return tag;
  if (needsHostAndTag && hostEnd === 0) return 0;
  const mark = tapeMark();
  const tagEnd = takeTag(tag, end, kind) || rewindTape(mark);
  if (tagEnd) return endOfSpaces(tagEnd, end);
  return needsHostAndTag ? 0 : tag;
}

/** A word is a tag if it has a process id or ends in a colon, unless that is the `::` of an IPv6 address. */
function takeHostname(start: usize, end: usize, kind: i32): usize {
  const after = endOfWord(start, end, Ascii.OpenBracket, Ascii.Equals);
  if (!isBreakAt(after, end) || isSecurityEvent(start, end)) return 0;
  if (load<u8>(after - 1) === Ascii.Colon && load<u8>(after - 2) !== Ascii.Colon) return 0;
  pushUnlessDash(SyslogPart.Hostname, kind, start, after);
  return after;
}

/** Applications write one of these, in either case, where syslog has the host name. */
function isLevel(start: usize, end: usize): bool {
  if (end - start > 8) return false;
  const word = (load<u64>(start) | 0x2020202020202020) << (64 - 8 * (end - start));
  for (let index = 0; index < LEVELS.length; index++) {
    const level = unchecked(LEVELS[index]);
    if (word === i64x2.extract_lane(laneOf(level), 0) << (64 - 8 * level.length)) return true;
  }
  return false;
}

/** These look like a tag, but are the start of the message. */
// @inline
function isSecurityEvent(start: usize, end: usize): bool {
  return (skipShape(start, end, "CEF:") | skipShape(start, end, "LEEF:")) !== 0;
}

/** `sshd[812]:`, `kernel:`, `sshd[812]`, or the colon alone. */
function takeTag(start: usize, end: usize, kind: i32): usize {
  const nameEnd = endOfWord(start, end, Ascii.Colon, Ascii.OpenBracket);
  if (nameEnd === start) return skipByte(start, end, Ascii.Colon);
  pushUnlessDash(SyslogPart.Appname, kind, start, nameEnd);
  const id = skipByte(nameEnd, end, Ascii.OpenBracket);
  if (id === 0) return skipByte(nameEnd, end, Ascii.Colon);
  const idEnd = endOfWord(id, end, Ascii.CloseBracket, Ascii.Space);
  if (idEnd === id || byteAt(idEnd, end) !== Ascii.CloseBracket) return 0;
  pushRow(SyslogPart.Procid, kind, id, idEnd, id, idEnd);
  return isBreakAt(idEnd + 1, end) ? idEnd + 1 : skipByte(idEnd + 1, end, Ascii.Colon);
}
