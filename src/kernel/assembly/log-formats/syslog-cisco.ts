// The header of Cisco's devices, which follows neither RFC: `COUNT: HOST: SEQUENCE: TIME: %SYS-5-CONFIG_I:`. Settings
// decide which parts there are, but the last is always there, and tells such a line from others.
import { Ascii } from "../../ascii";
import { SyslogPart } from "../../layout";
import { byteAt } from "../bytes";
import { pushUnlessDash } from "./parts";
import { endOfSpaces, endOfWord, skipByte, skipDigits, skipShape } from "./skips";
import { skipMonthToClock } from "./times";

export function takeHeaderCisco(start: usize, end: usize, kind: i32): usize {
  let position = endOfCounters(skipColon(start, end) || start, end);
  if (!skipTime(position, end) && !skipUptime(position, end))
    position = endOfCounters(takeHostname(position, end, kind) || position, end);
  position = takeTime(position, end, kind) || skipUptime(position, end) || position;
  return takeMnemonic(position, end, kind);
}

function skipColon(start: usize, end: usize): usize {
  return byteAt(start, end) === Ascii.Colon ? endOfSpaces(start + 1, end) : 0;
}

function endOfCounters(position: usize, end: usize): usize {
  while (true) {
    const digitsEnd = skipDigits(position, end);
    if (digitsEnd === 0 || skipShape(digitsEnd, end, ": ") === 0) return position;
    position = digitsEnd + 2;
  }
}

function takeHostname(start: usize, end: usize, kind: i32): usize {
  const after = endOfWord(start, end, Ascii.Percent, Ascii.Space);
  if (after < start + 2 || skipShape(after - 1, end, ": ") === 0) return 0;
  pushUnlessDash(SyslogPart.Hostname, kind, start, after - 1);
  return endOfSpaces(after, end);
}

function takeTime(start: usize, end: usize, kind: i32): usize {
  const after = skipTime(start, end);
  if (after === 0) return 0;
  pushUnlessDash(SyslogPart.Timestamp, kind, start, after);
  return skipColon(after, end);
}

/** `*Mar  1 18:46:11.123 UTC`. A `*` or a `.` marks a clock that is not synchronised, and NX-OS puts the year first. */
function skipTime(start: usize, end: usize): usize {
  const month =
    skipByte(start, end, Ascii.Asterisk) || skipByte(start, end, Ascii.Dot) || skipShape(start, end, "0000 ") || start;
  const clockEnd = skipMonthToClock(month, end);
  if (clockEnd === 0) return 0;
  const zone = skipByte(clockEnd, end, Ascii.Space);
  return zone ? endOfWord(zone, end, Ascii.Colon, Ascii.Space) : clockEnd;
}

/** What a device writes in place of the time unless it is told otherwise: `00:01:46`, `1d02h` or `12w3d`. */
function skipUptime(start: usize, end: usize): usize {
  const unit = skipDigits(start, end);
  if (unit === 0) return 0;
  return skipShape(unit, end, ":00:00: ") || skipShape(unit, end, "d00h: ") || skipShape(unit, end, "w0d: ");
}

/** `%FACILITY-SEVERITY-NAME:` has the place of the tag. */
function takeMnemonic(start: usize, end: usize, kind: i32): usize {
  if (byteAt(start, end) !== Ascii.Percent) return 0;
  const after = endOfWord(start, end, Ascii.Colon, Ascii.Space);
  for (let position = start; position < after; position++) {
    if (skipShape(position, after, "-0-") === 0) continue;
    pushUnlessDash(SyslogPart.Appname, kind, start, after);
    return skipColon(after, end);
  }
  return 0;
}
