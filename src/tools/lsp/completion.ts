import { type CompletionItem, CompletionItemKind, MarkupKind, type Position } from "vscode-languageserver";
import { surroundings } from "../editing/caret.js";
import { replacedSpan, suggest, type Suggestion } from "../editing/suggestions.js";
import type { RuleFile } from "./rule-file.js";

const ITEM_KINDS: Record<Suggestion["kind"], CompletionItemKind> = {
  operation: CompletionItemKind.Method,
  expression: CompletionItemKind.Function,
  "bare operation": CompletionItemKind.Keyword,
  constant: CompletionItemKind.Constant,
  keyword: CompletionItemKind.Property,
  choice: CompletionItemKind.EnumMember,
};

/** The editor filters these by what is typed. */
export function complete(file: RuleFile, position: Position): CompletionItem[] {
  const { text, vocabulary } = file;
  const offset = file.document.offsetAt(position);
  const place = surroundings(text, offset, vocabulary);
  const signatures = new Map(vocabulary.functions.map(({ name, signature }) => [name, signature]));
  return suggest(place, vocabulary).map(({ kind, text: newText, summary }, rank) => ({
    label: newText,
    kind: ITEM_KINDS[kind],
    detail: signatures.get(newText),
    documentation: summary ? { kind: MarkupKind.Markdown, value: summary } : undefined,
    sortText: String(rank).padStart(4, "0"),
    textEdit: { range: file.rangeOf(replacedSpan(newText, text, offset, place)), newText },
  }));
}
