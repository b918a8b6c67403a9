import { LoglatheError } from "../runtime/errors.js";

export interface Mistake {
  readonly line: number;
  /** It names keys and paths, but never quotes another value, which could be a secret. */
  readonly message: string;
  /** A parser's own words, which can quote the file: for a terminal, not for a log. */
  readonly detail?: string;
}

/** Every mistake of a configuration, in the order of its lines. */
export class ConfigError extends LoglatheError {
  override readonly name = "ConfigError";
  readonly mistakes: readonly Mistake[];

  constructor(
    readonly file: string,
    mistakes: readonly Mistake[],
  ) {
    const ordered = mistakes.toSorted((one, other) => one.line - other.line);
    super(
      "config",
      ordered.map(({ line, message, detail }) => `${file}:${line}: error: ${detail ?? message}`).join("\n"),
    );
    this.mistakes = ordered;
  }
}
