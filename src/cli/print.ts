import { once } from "node:events";
import { styleText } from "node:util";
import { describeWarning, withoutRepeats } from "../runtime/warnings.js";

export type Style = Parameters<typeof styleText>[0];

const CLEAR_LINE = "\r\x1b[K";
let isProgressShown = false;

/** Writes to standard output, and waits while its reader is behind. */
export async function print(data: Uint8Array | string): Promise<void> {
  if (!process.stdout.write(data)) await once(process.stdout, "drain");
}

/** Resolves only when the operating system has the data, so that it is out even if this process is then killed. */
export function printThrough(data: Uint8Array | string): Promise<void> {
  return new Promise((resolve, reject) => process.stdout.write(data, (error) => (error ? reject(error) : resolve())));
}

/** Writes a line to standard error, in the place of the progress line. */
export function tell(line: string): void {
  clearProgress();
  console.error(line);
}

export function warn(message: string): void {
  tell(`loglathe: ${message}`);
}

export const warnOfData = withoutRepeats((warning) => warn(describeWarning(warning)));

export function showProgress(line: string): void {
  process.stderr.write(CLEAR_LINE + line);
  isProgressShown = true;
}

export function clearProgress(): void {
  if (isProgressShown) process.stderr.write(CLEAR_LINE);
  isProgressShown = false;
}

export function asLines(lines: readonly string[]): string {
  return lines.map((line) => `${line}\n`).join("");
}

/** Leaves the text plain unless `stream` is a terminal with colours. */
export function paint(style: Style | undefined, text: string, stream: NodeJS.WriteStream): string {
  return style && stream.isTTY && stream.hasColors() ? styleText(style, text, { stream }) : text;
}

/** Shows a diff's `-` lines in red and its `+` lines in green. */
export function paintChanges(lines: readonly string[]): string[] {
  return lines.map((line) =>
    line.replace(/^ *([-+]) .*/, (all, sign) => paint(sign === "-" ? "red" : "green", all, process.stdout)),
  );
}
