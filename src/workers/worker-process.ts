import { type ChildProcess, spawn } from "node:child_process";
import type { Duplex } from "node:stream";
import { fileURLToPath } from "node:url";
import { type Pieces, writePieces } from "../transport/pieces.js";
import { frameReader, frameStart } from "./frames.js";
import { type Loss, lossOnExit } from "./loss.js";
import { type Command, COMMAND_FD, DATA_FD, type Report } from "./messages.js";

const MiB = 1024 * 1024;
const CHILD_MAIN = fileURLToPath(new URL("child/main.js", import.meta.url));
const SEMI_SPACE_MIB = 8;
/** Node's report of a fatal error is a few kilobytes. */
const KEPT_ERROR_CHARACTERS = 32 * 1024;

/** The process of one worker, and the pipes to it. */
export class WorkerProcess {
  /** Resolves once the process has ended and all its reports are read, or where it cannot be started. */
  readonly ended: Promise<Loss>;
  private child: ChildProcess | undefined;
  private commands: Duplex | undefined;
  private data: Duplex | undefined;

  constructor(heapBytes: number, onReport: (report: Report, payload: Pieces) => void) {
    this.ended = this.run(heapBytes, onReport).catch(({ code }: NodeJS.ErrnoException) => ({
      cause: code === "ENOMEM" ? "memory" : "crash",
      error: `no process can be started (${code})`,
    }));
  }

  send(command: Command, request?: Pieces): void {
    if (!this.commands || !this.data) return;
    if (request) writePieces(this.data, request);
    writePieces(this.commands, [frameStart(command)]);
  }

  kill(): void {
    this.child?.kill("SIGKILL");
  }

  private run(heapBytes: number, onReport: (report: Report, payload: Pieces) => void): Promise<Loss> {
    return new Promise((resolve, reject) => {
      const flags = [`--max-old-space-size=${Math.ceil(heapBytes / MiB)}`, `--max-semi-space-size=${SEMI_SPACE_MIB}`];
      // In a process group of its own, Ctrl-C does not reach it while the sidecar drains. Its standard input ends with us.
      const stdio = ["pipe", "ignore", "pipe", "pipe", "pipe"] as const;
      const child = spawn(process.execPath, [...flags, CHILD_MAIN], { stdio: [...stdio], detached: true });
      child.on("error", reject);
      if (child.pid === undefined) return;
      let standardError = "";
      // A pipe breaks when the process ends, which `close` tells of.
      for (const pipe of child.stdio) pipe?.on("error", () => undefined);
      child.stderr!.setEncoding("latin1").on("data", (text: string) => {
        standardError = (standardError + text).slice(-KEPT_ERROR_CHARACTERS);
      });
      child.on("close", (status, signal) => resolve(lossOnExit(status, signal, standardError)));
      this.child = child;
      this.commands = (child.stdio[COMMAND_FD] as Duplex).resume();
      this.data = (child.stdio[DATA_FD] as Duplex).on("data", frameReader(onReport));
    });
  }
}
