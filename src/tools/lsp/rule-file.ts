import type { Range } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import type { FunctionEntry } from "../../functions/catalogue.js";
import type { Span } from "../../language/diagnostics.js";
import { vocabularyOf } from "../editing/dialect-vocabulary.js";
import type { Vocabulary } from "../editing/vocabulary.js";
import type { RuleSettings } from "./settings.js";

/** A file of rules that is open in the editor. Its offsets and the protocol's columns both count UTF-16 code units. */
export class RuleFile {
  constructor(
    readonly document: TextDocument,
    readonly settings: RuleSettings,
  ) {}

  /** A lone carriage return ends a line for the protocol and for `check`, but not for the tokenizer. */
  get text(): string {
    return this.document.getText().replace(/\r(?!\n)/g, "\n");
  }

  get vocabulary(): Vocabulary<FunctionEntry> {
    return vocabularyOf(this.settings.options.dialect ?? "sls");
  }

  rangeOf({ start, end }: Span): Range {
    return { start: this.document.positionAt(start), end: this.document.positionAt(end) };
  }
}
