import { LOG_LEVELS, type LogLevel } from "../config/log-levels.js";

/** Positions, codes, counts, paths and addresses: never text from a record, a peer or the rules. */
export type Facts = Readonly<Record<string, unknown>>;

const WINDOW_MILLISECONDS = 10_000;
const LINES_PER_WINDOW = 10;

interface Window {
  lines: number;
}

/** One JSON object a line. A message is a constant, and its rate is limited for each listener on its own. */
export class Log {
  level: LogLevel = "info";
  private readonly windows = new Map<string, Window>();

  constructor(private readonly writeLine = (line: string): unknown => process.stderr.write(line)) {}

  debug(message: string, facts?: Facts): void {
    this.log("debug", message, facts);
  }

  info(message: string, facts?: Facts): void {
    this.log("info", message, facts);
  }

  warn(message: string, facts?: Facts): void {
    this.log("warn", message, facts);
  }

  error(message: string, facts?: Facts): void {
    this.log("error", message, facts);
  }

  private log(level: LogLevel, message: string, facts?: Facts): void {
    if (LOG_LEVELS.indexOf(level) < LOG_LEVELS.indexOf(this.level)) return;
    const listener = facts?.listener as string | undefined;
    const key = `${listener ?? ""} ${message}`;
    const window =
      this.windows.get(key) ?? this.open(key, (suppressed) => this.write(level, message, { listener, suppressed }));
    if (++window.lines <= LINES_PER_WINDOW) this.write(level, message, facts);
  }

  private open(key: string, onSuppressed: (lines: number) => void): Window {
    const window = { lines: 0 };
    this.windows.set(key, window);
    setTimeout(() => {
      this.windows.delete(key);
      if (window.lines > LINES_PER_WINDOW) onSuppressed(window.lines - LINES_PER_WINDOW);
    }, WINDOW_MILLISECONDS).unref();
    return window;
  }

  private write(level: LogLevel, message: string, facts?: Facts): void {
    this.writeLine(`${JSON.stringify({ time: new Date().toISOString(), level, message, ...facts })}\n`);
  }
}
