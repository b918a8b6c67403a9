import type { Note } from "../explain/note.js";
import type { Diagnostic } from "../../language/diagnostics.js";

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

export type Problem = Omit<Diagnostic, "rendered">;

export interface Answer {
  readonly problems: readonly Problem[];
  /** Absent where the rules did not run. */
  readonly report?: Report;
  /** Why not, unless the problems say it. */
  readonly failure?: string;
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

/** What the editor knows of a dialect. */
export interface Vocabulary {
  readonly service: string;
  readonly commentMarks: readonly string[];
  readonly constants: readonly string[];
  readonly functions: readonly FunctionHelp[];
}

export interface FunctionHelp {
  readonly name: string;
  readonly kind: "operation" | "expression";
  readonly summary: string;
  readonly parameters: readonly ParameterHelp[];
}

export interface ParameterHelp {
  readonly name: string;
  readonly type: string;
  readonly default: string | undefined;
  readonly isRepeated: boolean;
}

/** What the page starts from. */
export interface Setup {
  readonly vocabularies: Readonly<Record<string, Vocabulary>>;
  readonly examples: readonly Example[];
}
