import type { Fix } from "../../language/diagnostics.js";
import type { Problem } from "./problems.js";

export interface QuickFix extends Fix {
  readonly kind: "correct" | "silence";
  readonly title: string;
}

const TITLE_LENGTH = 60;

export function quickFixes({ fix }: Problem, text: string): QuickFix[] {
  return fix ? [{ ...fix, kind: "correct", title: titleOf(fix, text) }] : [];
}

function titleOf({ span, text: replacement }: Fix, text: string): string {
  if (replacement === "") return `Remove ${shortened(text.slice(span.start, span.end))}`;
  return `${span.start === span.end ? "Insert" : "Change to"} ${shortened(replacement)}`;
}

function shortened(text: string): string {
  const characters = [...text.trim().replace(/\s+/g, " ")];
  return characters.slice(0, TITLE_LENGTH).join("") + (characters.length > TITLE_LENGTH ? "…" : "");
}
