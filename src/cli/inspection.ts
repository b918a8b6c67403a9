import { Explainer, type Journey } from "../tools/explain/explainer.js";
import { asDict, narrate } from "../tools/explain/narration.js";
import type { Note } from "../tools/explain/note.js";
import { Profiler } from "../tools/explain/profiler.js";
import { type Observer, together } from "../language/observer.js";
import { show } from "../recordings/show.js";
import { paint, type Style } from "./print.js";

export interface InspectionFlags {
  explain?: boolean;
  profile?: boolean;
}

const STYLES: Partial<Record<Note["kind"], Style>> = {
  true: "cyan",
  false: "gray",
  removed: "red",
  added: "green",
  refused: "yellow",
  unchanged: "gray",
  event: "magenta",
  part: "bold",
  error: "red",
};

/** `--explain` and `--profile`, for any command that runs batches one after the other. */
export class Inspection {
  /** To compile the rules with. */
  readonly observer: Observer;
  private readonly explainer: Explainer | undefined;
  private readonly profiler: Profiler | undefined;
  private explained = 0;

  constructor({ explain, profile }: InspectionFlags) {
    this.explainer = explain ? new Explainer() : undefined;
    this.profiler = profile ? new Profiler() : undefined;
    this.observer = together([this.profiler, this.explainer].filter((observer) => observer !== undefined));
  }

  /** Explains the batch that has just run. With a `sequence`, its records are named as `replay --diff` names them. */
  async afterBatch(sequence?: number): Promise<void> {
    for (const [position, journey] of (this.explainer?.take() ?? []).entries()) {
      const name = sequence === undefined ? `record ${++this.explained}` : `batch ${sequence}, record ${position}`;
      // The records must still come out when the reader of the explanation has seen enough.
      await new Promise((resolve) => process.stderr.write(explain(name, journey), resolve));
    }
  }

  finish(): void {
    if (this.profiler) console.error(this.profiler.table().join("\n"));
  }
}

function explain(name: string, journey: Journey): string {
  let text = `${paint("bold", name, process.stderr)}: ${show(asDict(journey.received))}\n`;
  for (const { kind, depth, place, text: said } of narrate(journey)) {
    const margin = `${String(place?.line ?? "").padStart(4)} | ${"  ".repeat(depth)}`;
    text += `${margin}${paint(STYLES[kind], said, process.stderr)}\n`;
  }
  return `${text}\n`;
}
