import { existsSync } from "node:fs";
import { rename, writeFile } from "node:fs/promises";
import { LoglatheError, messageOf } from "../runtime/errors.js";
import { tryParseJson } from "../values/json/parse.js";
import { readTextFile } from "../values/text-file.js";
import { isDict } from "../values/value.js";
import type { Recording } from "./recording.js";

const VERSION = 1;

/** How far a reader has come. */
export interface Position {
  readonly nextSequence: number;
  /** When the batch before that arrived. It tells the recording from another one with the same numbers. */
  readonly lastArrival?: number;
}

/** A file that holds a `Position`. */
export class Checkpoint {
  private unsaved: Position | undefined;
  private saving = Promise.resolve();
  private failure: LoglatheError | undefined;

  constructor(private readonly path: string) {}

  /** Undefined where there is no file yet. Throws the code `file` where the recording cannot be resumed from it. */
  async resume(recording: Recording): Promise<Position | undefined> {
    if (!existsSync(this.path)) return undefined;
    const position = this.read();
    const { nextSequence, lastArrival } = position;
    const { first, next } = await recording.range();
    const refuse = (why: string) => new LoglatheError("file", `${this.path} ${why}; delete it to start at --from`);
    if (nextSequence < first) throw refuse(`is at batch ${nextSequence}, but those before ${first} have expired`);
    const last = lastArrival === undefined ? undefined : await recording.batch(nextSequence - 1);
    if (nextSequence > next || (last && last.arrivedAt !== lastArrival)) {
      throw refuse(`was made for another recording than ${recording.path}`);
    }
    return position;
  }

  /** Saves in the background, passing over positions where they come faster than the disk takes them. */
  advance(position: Position): void {
    if (this.failure) throw this.failure;
    if (!this.unsaved) this.saving = this.saving.then(() => this.write());
    this.unsaved = position;
  }

  /** Resolves when the last position is on the disk. */
  async saved(): Promise<void> {
    await this.saving;
    if (this.failure) throw this.failure;
  }

  private read(): Position {
    const saved = tryParseJson(readTextFile(this.path));
    const [version, nextSequence, lastArrival] = ["version", "next_sequence", "last_arrival"].map((name) => {
      const value = isDict(saved) ? saved.get(name) : undefined;
      return typeof value === "number" && value >= 0 ? value : undefined;
    });
    if (version !== undefined && version > VERSION) {
      throw new LoglatheError(
        "file",
        `${this.path} is of version ${version}, and this loglathe reads only version ${VERSION}`,
      );
    }
    if (version !== VERSION || nextSequence === undefined)
      throw new LoglatheError("file", `${this.path} is not a checkpoint`);
    return { nextSequence, lastArrival };
  }

  private async write(): Promise<void> {
    const { nextSequence, lastArrival } = this.unsaved!;
    this.unsaved = undefined;
    const text = JSON.stringify({ version: VERSION, next_sequence: nextSequence, last_arrival: lastArrival });
    const draft = `${this.path}.new`;
    try {
      await writeFile(draft, `${text}\n`, { flush: true });
      await rename(draft, this.path);
    } catch (cause) {
      this.failure = new LoglatheError("file", `cannot write ${this.path}: ${messageOf(cause)}`, { cause });
    }
  }
}
