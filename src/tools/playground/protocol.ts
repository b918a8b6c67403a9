import type { Note } from "../explain/note.js";
import type { Findings } from "../editing/problems.js";
import type { Vocabulary } from "../editing/vocabulary.js";

/** What the page and its server say to each other. Records travel as text, so no number is rounded on the way. */

/** All that the user has entered. */
export interface Draft {
  readonly rules: string;
  readonly input: string;
  readonly dialect: string;
  /** `ndjson`, or `text` for plain lines. */
  readonly format: string;
  readonly types: string;
  readonly timezone: string;
  /** `NAME=VALUE` lines. */
  readonly params: string;
}

export interface Example {
  readonly title: string;
  readonly draft: Draft;
}

export interface Answer extends Findings {
  /** Absent where the rules did not run. */
  readonly report?: Report;
  /** Doubts about the data that failed no record, as `loglathe run` prints them. */
  readonly dataWarnings?: readonly string[];
}

export interface Report {
  readonly counts: { readonly in: number; readonly out: number; readonly dropped: number; readonly failed: number };
  readonly records: readonly RecordReport[];
  /** What `loglathe run` would print. */
  readonly ndjson: string;
  /** Whether there was more than a page can show. The counts are whole all the same. */
  readonly isCut: boolean;
}

/** What became of one record of the input. */
export interface RecordReport {
  readonly outputs: readonly { readonly route: string | undefined; readonly rows: readonly Row[] }[];
  /** Its fields, where nothing came of it. */
  readonly dropped: readonly Row[] | undefined;
  readonly hasFailed: boolean;
  readonly notes: readonly Note[];
}

/** A line of a diff. `value` is JSON. */
export interface Row {
  readonly change: "same" | "removed" | "added";
  readonly name: string;
  readonly value: string;
}

/** What the page starts from. */
export interface Setup {
  readonly vocabularies: Readonly<Record<string, Vocabulary>>;
  readonly examples: readonly Example[];
}
