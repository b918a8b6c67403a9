/** A doubt about the data, which fails no record: a time in an ambiguous zone, or a table's key that cannot match. */
export interface DataWarning {
  /** It holds no text from a record or a table, so that it can be logged. */
  readonly message: string;
  /** The first text that gave cause, shortened and in quotes. */
  readonly example?: string;
}

export type WarningListener = (warning: DataWarning) => void;

const MOST_WARNINGS = 100;

/** Passes each message on the first time that it comes. */
export function withoutRepeats(listener: WarningListener): WarningListener {
  const told = new Set<string>();
  return (warning) => {
    if (told.has(warning.message) || told.size >= MOST_WARNINGS) return;
    told.add(warning.message);
    listener(warning);
  };
}

export function describeWarning({ message, example }: DataWarning): string {
  return example === undefined ? message : `${message} (the first: ${example})`;
}

export function emitProcessWarning(warning: DataWarning): void {
  process.emitWarning(describeWarning(warning), "LoglatheWarning");
}
