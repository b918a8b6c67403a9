import { byFamily, catalogueOf, type FunctionEntry, type ParameterEntry } from "../functions/catalogue.js";
import type { DialectName } from "../functions/dialect-names.js";
import { dialectNamed } from "../functions/dialects.js";
import { equivalentsOf } from "../functions/foreign-names.js";
import { didYouMean } from "../values/nearest.js";
import { print, warn } from "./print.js";
import { LoglatheError } from "../runtime/errors.js";

export interface FunctionsFlags {
  dialect?: DialectName;
  grok?: boolean;
}

const WIDTH = 100;

export async function functions(name: string | undefined, { dialect = "sls", grok }: FunctionsFlags): Promise<void> {
  if (grok) return (await import("./grok-patterns.js")).printGrokPatterns(name);
  const catalogue = catalogueOf(dialect);
  const paragraphs = name === undefined ? list(catalogue) : lookUp(name, catalogue, dialect);
  await print(`${paragraphs.join("\n\n")}\n`);
}

function lookUp(name: string, catalogue: FunctionEntry[], dialectName: DialectName): string[] {
  const entry = catalogue.find((candidate) => candidate.name === name);
  if (entry) return describe(entry);
  const dialect = dialectNamed(dialectName);
  const elsewhere = dialect.explainMissing(name);
  // Another language's word for one of ours finds it too.
  const equivalents = equivalentsOf(name, []).map(dialect.respell);
  const matches = new Set(search(name, catalogue));
  const found = catalogue.filter((entry) => matches.has(entry) || equivalents.includes(entry.name));
  if (found.length > 0) {
    if (elsewhere && !elsewhere.message.startsWith("unknown")) warn(`${elsewhere.message}; ${elsewhere.hint}`);
    return list(found);
  }
  const { message, hint } = elsewhere ?? {
    message: `unknown function ${name}`,
    hint:
      didYouMean(name, dialect.functions.keys()) ??
      "no summary has that word either, and loglathe functions lists them all",
  };
  throw new LoglatheError("usage", `${message}; ${hint}`);
}

/** The functions that have each of the words in their name or their summary, in any letter case. */
function search(words: string, catalogue: FunctionEntry[]): FunctionEntry[] {
  const wanted = words.toLowerCase().split(/\s+/);
  return catalogue.filter(({ name, summary }) => {
    const said = `${name} ${summary}`.toLowerCase();
    return wanted.every((word) => said.includes(word));
  });
}

function list(catalogue: FunctionEntry[]): string[] {
  return Array.from(byFamily(catalogue), ([family, entries]) => {
    return section(family, columns(entries.map(({ name, summary }) => [name, summary])));
  });
}

function describe({ signature, summary, details, parameters, examples }: FunctionEntry): string[] {
  const rows = parameters.map((parameter) => [parameter.name, describeParameter(parameter)] as const);
  return [
    wrap(signature),
    wrap(summary),
    ...(details === undefined ? [] : [wrap(details)]),
    ...(rows.length === 0 ? [] : [section("Parameters", columns(rows))]),
    section("Examples", examples.join("\n\n")),
  ];
}

function describeParameter({ type, default: fallback, isRepeated }: ParameterEntry): string {
  if (isRepeated) return `${type}; repeats`;
  return fallback === undefined ? type : `${type}; default ${fallback}`;
}

function section(title: string, body: string): string {
  return `${title}\n${body.replace(/^(?=.)/gm, "  ")}`;
}

function columns(rows: readonly (readonly [string, string])[]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `${left.padEnd(width)}  ${right}`).join("\n");
}

function wrap(text: string): string {
  return text.replace(new RegExp(`(.{1,${WIDTH}})(?: |$)`, "g"), "$1\n").trimEnd();
}
