import {
  type CodeAction,
  CodeActionKind,
  type Diagnostic,
  DiagnosticSeverity,
  type Range,
} from "vscode-languageserver";
import { quickFixes } from "../editing/fixes.js";
import type { Findings, Problem } from "../editing/problems.js";
import type { RuleFile } from "./rule-file.js";

const SOURCE = "loglathe";
const SEVERITIES = { error: DiagnosticSeverity.Error, warning: DiagnosticSeverity.Warning };

export function diagnosticsOf(file: RuleFile, { problems, failure }: Findings): Diagnostic[] {
  if (failure === undefined) return problems.map((problem) => diagnosticOf(file, problem));
  const range = file.rangeOf({ start: 0, end: 0 });
  return [{ range, severity: SEVERITIES.error, source: SOURCE, message: `the rules were not checked: ${failure}` }];
}

/** The quick fixes of the problems that `range` touches. */
export function codeActions(file: RuleFile, { problems }: Findings, range: Range): CodeAction[] {
  const { document } = file;
  const [start, end] = [document.offsetAt(range.start), document.offsetAt(range.end)];
  const touched = problems.filter(({ span }) => span.start <= end && start <= span.end);
  if (touched.length === 0) return [];
  return quickFixes(touched, file.text, file.vocabulary).flatMap((fixes, index) =>
    fixes.map(({ kind, title, span, text: newText }) => ({
      title,
      kind: CodeActionKind.QuickFix,
      isPreferred: kind === "correct",
      diagnostics: [diagnosticOf(file, touched[index]!)],
      edit: { changes: { [document.uri]: [{ range: file.rangeOf(span), newText }] } },
    })),
  );
}

function diagnosticOf(file: RuleFile, { span, severity, code, message, hint }: Problem): Diagnostic {
  return {
    range: file.rangeOf(span),
    severity: SEVERITIES[severity],
    source: SOURCE,
    code,
    message: hint === undefined ? message : `${message}\n${hint}`,
  };
}
