// The shapes of times, which the kernel knows: see kernel/assembly/log-formats/times.ts.
import { kernel } from "../../kernel/kernel.js";
import type { Cursor } from "./cursor.js";

export function skipClock(line: Cursor): boolean {
  return line.skipTo(kernel.call.skipClock(line.position, line.end));
}

export function skipIsoTime(line: Cursor): boolean {
  return line.skipTo(kernel.call.skipIsoTime(line.position, line.end));
}

export function skipOffset(line: Cursor): boolean {
  return line.skipTo(kernel.call.skipOffset(line.position, line.end));
}

export function skipMonthAndDay(line: Cursor): boolean {
  return line.skipTo(kernel.call.skipMonthAndDay(line.position, line.end));
}
