import { MarkupKind, type ParameterInformation, type Position, type SignatureHelp } from "vscode-languageserver";
import { surroundings } from "../editing/caret.js";
import { signaturePieces } from "../editing/signature.js";
import { describeParameter } from "./hover.js";
import type { RuleFile } from "./rule-file.js";

export function signatureHelp(file: RuleFile, position: Position): SignatureHelp | null {
  const { callee, parameter: active } = surroundings(file.text, file.document.offsetAt(position), file.vocabulary);
  if (!callee) return null;
  const markdown = (value: string) => ({ kind: MarkupKind.Markdown, value });
  const parameters: ParameterInformation[] = [];
  let label = callee.name;
  for (const { text, parameter } of signaturePieces(callee)) {
    const start = label.length;
    label += text;
    if (parameter)
      parameters.push({ label: [start, label.length], documentation: markdown(describeParameter(parameter)) });
  }
  return {
    signatures: [{ label, documentation: markdown(callee.summary), parameters }],
    activeSignature: 0,
    // An index past the last marks none, where leaving it out would mark the first.
    activeParameter: active ? callee.parameters.indexOf(active) : parameters.length,
  };
}
