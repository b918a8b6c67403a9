import { grokCatalogue, type PatternEntry } from "../functions/regex/grok-catalogue.js";
import { builtInNames } from "../functions/regex/grok-library.js";
import { LoglatheError } from "../runtime/errors.js";
import { didYouMean } from "../values/nearest.js";
import { print } from "./print.js";

/** `loglathe functions --grok [WORD]`: the patterns that have the word in their name, their family or a field. */
export async function printGrokPatterns(word = ""): Promise<void> {
  const hasWord = (text: string) => text.toLowerCase().includes(word.toLowerCase());
  const sections = [...grokCatalogue()].flatMap(([family, entries]) => {
    const found = entries.filter(({ name, fields }) => [family, name, ...fields].some(hasWord));
    return found.length === 0 ? [] : [[family, ...found.map(describe)].join("\n")];
  });
  if (sections.length > 0) return print(`${sections.join("\n\n")}\n`);
  const hint = didYouMean(word.toUpperCase(), builtInNames()) ?? "loglathe functions --grok lists them all";
  throw new LoglatheError("usage", `no grok pattern has the word ${word}; ${hint}`);
}

function describe({ name, fields }: PatternEntry): string {
  return `  ${name}  ${fields.join(" ")}`.trimEnd();
}
