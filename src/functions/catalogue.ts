import type { Declaration, Example } from "../language/declaration.js";
import { isRepeated, type Parameters } from "../language/parameter.js";
import { formatLiteral, formatSignature } from "../language/signature.js";
import type { DialectName } from "./dialect-names.js";
import { familiesOf, tableOf } from "./dialects.js";

/** A function as plain data, for the reference, the command line and completion in an editor. */
export interface FunctionEntry {
  readonly name: string;
  readonly family: string;
  /** An operation is a step of a program; an expression gives a value. */
  readonly kind: Declaration["kind"];
  /** Whether the dialect has it from SLS, unchanged. */
  readonly isBorrowed: boolean;
  /** Whether it is loglathe's own. Its `details` then end by saying that it is not portable. */
  readonly isExtension: boolean;
  readonly signature: string;
  readonly summary: string;
  readonly details: string | undefined;
  readonly parameters: readonly ParameterEntry[];
  /** Rule text, with comments that tell what goes in and what comes out. */
  readonly examples: readonly string[];
}

export interface ParameterEntry {
  readonly name: string;
  readonly type: string;
  readonly choices: readonly string[] | undefined;
  /** As a rule would spell it. */
  readonly default: string | undefined;
  /** Given by position, any number of times. */
  readonly isRepeated: boolean;
}

const NOT_PORTABLE = "This function is loglathe's own: it works in every dialect, but is not portable to a cloud.";

/** All that a program in the dialect can call, family by family. */
export function catalogueOf(dialect: DialectName): FunctionEntry[] {
  const { own, commentMarks } = tableOf(dialect);
  const ownFunctions = new Set(own.flatMap(({ functions }) => functions));
  return familiesOf(dialect).flatMap((family) =>
    family.functions.map((declaration) => ({
      name: declaration.name,
      family: family.name,
      kind: declaration.kind,
      isBorrowed: dialect !== "sls" && !ownFunctions.has(declaration),
      isExtension: declaration.isExtension === true,
      signature: formatSignature(declaration),
      summary: declaration.summary,
      details: detailsOf(declaration),
      parameters: Object.entries(declaration.params).flatMap(describeParameter),
      examples: declaration.examples.map((example) => describeExample(example, commentMarks[0]!)),
    })),
  );
}

export function byFamily(entries: readonly FunctionEntry[]): Map<string, FunctionEntry[]> {
  const families = new Map<string, FunctionEntry[]>();
  for (const entry of entries) families.set(entry.family, [...(families.get(entry.family) ?? []), entry]);
  return families;
}

function detailsOf({ details, isExtension }: Declaration): string | undefined {
  if (!isExtension) return details;
  return details === undefined ? NOT_PORTABLE : `${details} ${NOT_PORTABLE}`;
}

function describeParameter([name, parameter]: [string, Parameters[string]]): ParameterEntry[] {
  if (isRepeated(parameter)) {
    return parameter.members.map(([member, { type, choices }]) => {
      return { name: member || name, type, choices, default: undefined, isRepeated: true };
    });
  }
  const fallback = parameter.default === undefined ? undefined : formatLiteral(parameter.default);
  return [{ name, type: parameter.type, choices: parameter.choices, default: fallback, isRepeated: false }];
}

function describeExample({ code, record, params, gives }: Example, commentMark: string): string {
  const comment = (label: string, text: string) => `${commentMark} ${label}: ${text}`;
  const inputs = Object.entries({ params, record }).filter(([, input]) => input !== undefined);
  return [
    ...inputs.map(([label, input]) => comment(label, JSON.stringify(input))),
    code,
    ...describeResults(gives).map((result) => comment("gives", result)),
  ].join("\n");
}

function describeResults(gives: Example["gives"]): string[] {
  if (gives === undefined) return [];
  if (gives === null) return ["None"];
  if (gives instanceof RegExp) return [`text that matches ${gives.source}`];
  // Quotes only where the text could not be seen without them.
  if (typeof gives === "string") return [/^$|^\s|\s$|\p{Cc}/u.test(gives) ? JSON.stringify(gives) : gives];
  const records = [gives].flat();
  return records.length === 0 ? ["no record"] : records.map((record) => JSON.stringify(record));
}
