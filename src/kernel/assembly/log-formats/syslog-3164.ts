// The older header of syslog, which RFC 3164 describes. A function that starts with `take` skips, and adds the parts.
import { Ascii } from "../../ascii";
import { SyslogPart } from "../../layout";
import { byteAt, isDigit } from "../bytes";
import { pushRow } from "../rows";
import { pushUnlessDash, rewindTape, tapeMark } from "./parts";
import { endOfSpaces, endOfWord, isBreakAt, skipByte, skipShape } from "./skips";
import { skipClock, skipIsoTime, skipMonthAndDay } from "./times";

/** A program that logs to the local socket sends no host name, and some devices send no tag. */
export function takeHeader3164(start: usize, end: usize, kind: i32, hasPriority: bool): usize {
  const time = endOfSpaces(start, end);
  // Many logs that are no syslog start with a time in RFC 3339, so that alone is not enough.
  const needsTag = !hasPriority && isDigit(byteAt(time, end));
  const timeEnd = skipTime(time, end);
  if (timeEnd === 0) return 0;
  pushRow(SyslogPart.Timestamp, kind, time, timeEnd, time, timeEnd);
  const space = skipByte(timeEnd, end, Ascii.Colon) || timeEnd;
  if (space === end) return needsTag ? 0 : end;
  const host = endOfSpaces(space, end);
  if (host === space) return 0;

  const tag = endOfSpaces(takeHostname(host, end, kind) || host, end);
  if (isSecurityEvent(tag, end)) return tag;
  const mark = tapeMark();
  const tagEnd = takeTag(tag, end, kind) || rewindTape(mark);
  if (tagEnd) return endOfSpaces(tagEnd, end);
  return needsTag ? 0 : tag;
}

/** `Mar 14 09:30:00`, from some devices with a year before the clock; or RFC 3339, as rsyslog writes its files. */
function skipTime(start: usize, end: usize): usize {
  const dayEnd = skipMonthAndDay(start, end);
  if (dayEnd === 0) return skipIsoTime(start, end);
  const space = skipShape(dayEnd, end, " 0000") || dayEnd;
  const clock = endOfSpaces(space, end);
  return clock > space ? skipClock(clock, end) : 0;
}

/** A word is a tag if it has a process id or ends in a colon, unless that is the `::` of an IPv6 address. */
function takeHostname(start: usize, end: usize, kind: i32): usize {
  const after = endOfWord(start, end, Ascii.OpenBracket, Ascii.Space);
  if (!isBreakAt(after, end) || isSecurityEvent(start, end)) return 0;
  if (load<u8>(after - 1) === Ascii.Colon && load<u8>(after - 2) !== Ascii.Colon) return 0;
  pushUnlessDash(SyslogPart.Hostname, kind, start, after);
  return after;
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
