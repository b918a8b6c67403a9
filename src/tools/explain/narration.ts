import type { ShownRecord } from "../../formats/json/shown.js";
import { depthOf, type Point } from "../../language/observer.js";
import type { Reason } from "../../language/reasons.js";
import { describeError } from "../../record/marks.js";
import { describeFields, diffFields } from "../../recordings/diff.js";
import { printable, show } from "../../recordings/show.js";
import { parseJson } from "../../values/json/parse.js";
import { decodeUtf8 } from "../../values/utf8.js";
import type { Dict } from "../../values/value.js";
import type { Happening, Journey, Leg } from "./explainer.js";
import type { Note } from "./note.js";
import { headline } from "./rule-text.js";
import { describeSkip } from "./skips.js";

/** A query can have thousands of terms, and a document as many keys. */
const MOST_REASONS = 50;

/** Tells a journey, line by line. */
export function* narrate({ received, first, error }: Journey): Generator<Note> {
  yield* new Narrator(received, 0).tell(first);
  if (error) yield { kind: "error", depth: 0, text: `failed: ${printable(describeError(error))}` };
}

/** The record as `replay` prints it, with its protocol data and its marks. */
export function asDict(record: ShownRecord): Dict {
  return parseJson(decodeUtf8(record.line)) as Dict;
}

class Narrator {
  constructor(
    /** The record as far as its changes have been told. */
    private told: ShownRecord,
    /** How many splits it is a part of. */
    private readonly indent: number,
  ) {}

  *tell({ happenings, split, resumed }: Leg): Generator<Note> {
    for (const [index, happening] of happenings.entries()) yield* this.notesOn(happening, happenings[index - 1]);
    if (resumed) yield* this.tell(resumed);
    if (!split) return;
    const { point, parts } = split;
    if (parts.length === 0) yield this.below(point, "event", "dropped: the split has no parts");
    for (const [index, part] of parts.entries()) {
      yield { kind: "part", depth: this.indent, text: `part ${index + 1} of ${parts.length}` };
      yield* new Narrator(this.told, this.indent + 1).tell(part);
    }
  }

  private notesOn(happening: Happening, previous: Happening | undefined): Note[] {
    const { point } = happening;
    switch (happening.kind) {
      case "enter":
        return [this.at(point, "operation", headline(point.text))];
      case "decide":
        return [this.at(point, `${happening.holds}`, `${happening.holds}: ${headline(point.text)}`)];
      case "reason":
        return notesOnReasons(happening.reasons, this.indent + depthOf(point) + 1);
      case "skip":
        return [this.below(point, "refused", describeSkip(happening.write, { showsValue: true }))];
      case "wait":
        return [this.below(point, "event", "waited for a remote answer")];
      case "emit": {
        const route = happening.route === undefined ? "the default output" : `the route ${show(happening.route)}`;
        const marks = Object.entries({ ...happening.destination }).map(([name, text]) => `, ${name} ${show(text)}`);
        const event = this.below(point, "event", `sent to ${route}${marks.join("")}`);
        return [...this.changes(point, happening.state), event];
      }
      case "drop": {
        const fate = previous?.kind === "emit" && previous.point === point ? "nothing more runs on it" : "dropped";
        return [...this.changes(point, happening.state), this.below(point, "event", fate)];
      }
      case "leave": {
        const changes = this.changes(point, happening.state);
        this.told = happening.state;
        const isIdle = changes.length === 0 && previous?.kind === "enter";
        return isIdle ? [this.below(point, "unchanged", "no change")] : changes;
      }
    }
  }

  private changes(point: Point, state: ShownRecord): Note[] {
    if (state.line.equals(this.told.line)) return [];
    const lines = describeFields(diffFields(asDict(this.told), asDict(state)));
    return lines.map((line) => this.below(point, line.startsWith("+") ? "added" : "removed", line));
  }

  private at(point: Point, kind: Note["kind"], text: string): Note {
    return { kind, text, depth: this.indent + depthOf(point), place: { line: point.line, span: point.span } };
  }

  private below(point: Point, kind: Note["kind"], text: string): Note {
    return { kind, text, depth: this.indent + depthOf(point) + 1 };
  }
}

/** Of too many, the last is kept: it is the one that decides a condition. */
function notesOnReasons(reasons: readonly Reason[], depth: number): Note[] {
  const leftOut = reasons.length - MOST_REASONS;
  const shown = leftOut > 1 ? reasons.toSpliced(MOST_REASONS - 1, leftOut, { text: `… and ${leftOut} more` }) : reasons;
  return shown.flatMap(({ text, holds, below = [] }): Note[] => [
    holds === undefined
      ? { kind: "reason", text: printable(text), depth }
      : { kind: `${holds}`, text: `${holds}: ${headline(text)}`, depth },
    ...notesOnReasons(below, depth + 1),
  ]);
}
