/**
 * Every kind of mistake, with its code and a summary that quotes nothing, so that a log can hold it. Codes are stable,
 * and docs/diagnostics.md explains each. A `W` code is a warning: the program still runs.
 */
export const PROBLEMS = {
  syntax: ["E101", "the text does not parse"],
  unsupported: ["E102", "this is syntax of another language"],
  tooLarge: ["E103", "the rules are too large"],
  moreErrors: ["E104", "there are more errors"],
  unknownFunction: ["E201", "the function is unknown"],
  unknownName: ["E202", "the name is unknown"],
  misplaced: ["E203", "a value stands for an operation, or the reverse"],
  unknownKeyword: ["E204", "the function has no such parameter"],
  arity: ["E205", "an argument is missing, surplus or given twice"],
  badConstant: ["E301", "a constant cannot work"],
  offline: ["E302", "files and stores are turned off"],

  unknownParameter: ["W401", "no parameter has this name"],
  alwaysFails: ["W402", "the call fails for every record"],
  moreWarnings: ["W403", "there are more warnings"],
  emptyRules: ["W404", "the rules are empty"],
  unguardedSecret: ["W405", "a failed record would leave with what the rules hide"],
  badSilencer: ["W406", "the comment silences nothing"],
  leavesUnredacted: ["W407", "a record leaves before it is redacted"],

  constantCondition: ["W410", "a condition is always true or always false"],
  mixedKinds: ["W411", "values of different kinds are compared"],
  textOrder: ["W412", "numbers are ordered as text"],
  textArithmetic: ["W413", "arithmetic repeats or joins text"],
  swappedArguments: ["W414", "arguments are in the wrong order"],

  nameForValue: ["W420", "a field's name stands where its value is meant"],
  valueForName: ["W421", "a field's value stands where its name is meant"],
  foreignName: ["W422", "a field's name is spelt as in another language"],
  misspeltField: ["W423", "a field's name seems to be misspelt"],
  joinedNames: ["W424", "several names are read as one"],
  nameAsPattern: ["W425", "a name is read as a regular expression"],
  patternAsText: ["W426", "a pattern is read as plain text"],

  strayWords: ["W430", "stray words of a query become text to search for"],
  foreignQuery: ["W431", "a query has the syntax of another language"],

  missingGrok: ["W440", "a grok pattern is not passed through grok"],
  lostBackslash: ["W441", "a backslash does not reach the pattern as meant"],
  foreignPattern: ["W442", "a pattern or a format has the syntax of another language"],
  wholeMatch: ["W443", "a pattern must match the whole text"],
  wrongGroups: ["W444", "a pattern's groups do not fit their use"],

  foreignTimeFormat: ["W450", "a time format has the syntax of another language"],
  confusedDirective: ["W451", "a time format mixes up two directives"],
  literalZ: ["W452", "a literal Z is on a time that is not UTC"],
  timeUnit: ["W453", "a time is in the wrong unit"],

  unreachable: ["W460", "a statement never runs"],
  goneField: ["W461", "a field is read where it cannot exist"],
  skippedWrite: ["W462", "the mode always skips a write"],
  noEffect: ["W463", "a statement has no effect"],
} as const satisfies Record<string, readonly [code: string, summary: string]>;

export type Problem = keyof typeof PROBLEMS;

export const SUMMARIES: ReadonlyMap<string, string> = new Map(Object.values(PROBLEMS));
