import { type Hover, MarkupKind, type Position } from "vscode-languageserver";
import type { FunctionEntry, ParameterEntry } from "../../functions/catalogue.js";
import { type Token, tokenize } from "../../language/syntax/tokens.js";
import { surroundings } from "../editing/caret.js";
import { BARE_OPERATIONS } from "../editing/vocabulary.js";
import type { RuleFile } from "./rule-file.js";

export function hover(file: RuleFile, position: Position): Hover | null {
  const offset = file.document.offsetAt(position);
  const tokens = tokenize(file.text, file.vocabulary.commentMarks);
  const index = tokens.findIndex(({ kind, start, end }) => kind === "name" && start <= offset && offset <= end);
  const value = index === -1 ? undefined : describe(file, tokens[index]!, tokens[index + 1]!);
  return value ? { range: file.rangeOf(tokens[index]!), contents: { kind: MarkupKind.Markdown, value } } : null;
}

function describe({ text, vocabulary }: RuleFile, { text: name }: Token, next: Token): string | undefined {
  if (next.text === "=") {
    const { parameter } = surroundings(text, next.end, vocabulary);
    return parameter && describeParameter(parameter);
  }
  if (Object.hasOwn(vocabulary.constants, name)) return code(`${name} = ${vocabulary.constants[name]}`);
  const entry = vocabulary.functions.find((known) => known.name === name);
  return entry ? describeFunction(entry) : BARE_OPERATIONS.get(name);
}

function describeFunction({ signature, summary, details, parameters, examples }: FunctionEntry): string {
  const list = parameters.map((parameter) => `- ${describeParameter(parameter)}`).join("\n");
  return [code(signature), summary, details, list, code(examples.join("\n\n"))].filter(Boolean).join("\n\n");
}

export function describeParameter({ name, type, default: fallback, isRepeated }: ParameterEntry): string {
  return `\`${name}\`: ${type}${isRepeated ? "; repeats" : ""}${fallback === undefined ? "" : `; default \`${fallback}\``}`;
}

/** Every editor can colour Python, whose spelling the language has. */
function code(text: string): string {
  return `\`\`\`python\n${text}\n\`\`\``;
}
