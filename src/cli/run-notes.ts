import type { Counts } from "../engine/counts.js";
import { Ascii } from "../kernel/ascii.js";
import { counted } from "../runtime/plural.js";
import { type CodecName, codecNamed } from "../shippers/codecs.js";
import { tell } from "./print.js";
import type { LoadedRules } from "./rules.js";

const SAMPLE_RECORDS = 200;
/** Up to this size a run is a trial of the rules. A larger one pays for notes only if a person is watching it. */
const TRIAL_BYTES = 512 * 1024;
/** Records that run into their time limit are not worth a second wait. */
const SLOW_TRIAL_MICROSECONDS = 2_000_000;
/** An observer keeps every part of a split in memory. */
const MOST_PARTS_PER_RECORD = 50;

/** Keeps the first records of a run, and at its end tells of the rules that did nothing for them. */
export class RunNotes {
  private readonly sample: Buffer[] = [];
  private sampledRecords = 0;
  private inputBytes = 0;

  add(lines: Buffer): void {
    const room = TRIAL_BYTES - this.inputBytes;
    this.inputBytes += lines.length;
    let end = 0;
    for (let next; this.sampledRecords < SAMPLE_RECORDS && end < lines.length; end = next, this.sampledRecords++) {
      next = lines.indexOf(Ascii.Newline, end) + 1 || lines.length;
      if (next > room) break;
    }
    if (end === 0) return;
    this.sample.push(Buffer.from(lines.subarray(0, end)));
    if (lines[end - 1] !== Ascii.Newline) this.sample.push(Buffer.of(Ascii.Newline));
  }

  async print({ engine, options }: LoadedRules, codec: CodecName, counts: Counts): Promise<void> {
    if (!this.areWorthwhile(counts)) return;
    const { notesOn } = await import("../tools/explain/second-run.js");
    const isWhole = counts.in <= this.sampledRecords;
    const settings = { fileName: options.fileName!, tellsIdle: isWhole };
    const notes = await notesOn(engine, await codecNamed(codec), Buffer.concat(this.sample), settings);
    for (const note of notes) tell(note);
    if (notes.length > 0 && !isWhole)
      tell(`note: these notes are of the first ${counted(this.sampledRecords, "record")}`);
  }

  private areWorthwhile({ in: received, out, dropped, failed }: Counts): boolean {
    if (this.inputBytes > TRIAL_BYTES ? !process.stderr.isTTY : process.cpuUsage().user > SLOW_TRIAL_MICROSECONDS)
      return false;
    return this.sampledRecords > 0 && failed < received && out + dropped <= received * MOST_PARTS_PER_RECORD;
  }
}
