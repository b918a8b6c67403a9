/** What an editor knows of a dialect. It is plain data, so that a browser can have it too. */
export interface Vocabulary<Help extends FunctionHelp = FunctionHelp> {
  readonly service: string;
  readonly commentMarks: readonly string[];
  /** Each with its value, as a rule would spell it. */
  readonly constants: Readonly<Record<string, string>>;
  readonly functions: readonly Help[];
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
  readonly choices: readonly string[] | undefined;
  readonly default: string | undefined;
  readonly isRepeated: boolean;
}

/** The operations that are written without brackets, and what each does. */
export const BARE_OPERATIONS: ReadonlyMap<string, string> = new Map([
  ["DROP", "Drops the record."],
  ["KEEP", "Does nothing: the record goes on to the next rule."],
]);
