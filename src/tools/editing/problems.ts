import type { Diagnostic } from "../../language/diagnostics.js";

/** A diagnostic for an editor, which shows the place itself. */
export type Problem = Omit<Diagnostic, "rendered">;

/** What compiling a text has found. */
export interface Findings {
  readonly problems: readonly Problem[];
  /** Why the work was not done, unless the problems say it. */
  readonly failure?: string;
}

export function problemsOf(diagnostics: readonly Diagnostic[]): Problem[] {
  return diagnostics.map(({ code, severity, message, hint, fix, span, line, column }) => {
    return { code, severity, message, hint, fix, span, line, column };
  });
}
