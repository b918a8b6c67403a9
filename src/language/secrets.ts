import type { Dialect } from "./context.js";
import { isRepeated, type Parameters } from "./parameter.js";

const LITERAL = String.raw`(?:"(?:\\.|[^"\\\n])*"?|'(?:\\.|[^'\\\n])*'?)`;
/** A string, with the keyword whose value it is, or the strings of that keyword's list; or the name of a field. */
const STRING = new RegExp(
  String.raw`\b(\w+) *= *(?:\[\s*r?${LITERAL}(?:,\s*r?${LITERAL})*|${LITERAL})|(\bv\()?${LITERAL}`,
  "g",
);
/** Asking for every word would load every family. Stores are found even where their bracket is missing. */
const MAY_BE_CALLED = /\b(?:(?:res|e)_\w+|\w+(?=\s*\())/g;
export const PARAMETER_REFERENCE = /\$\{([A-Za-z_][\w.-]*)\}/g;
const ONLY_A_PARAMETER = /^["']\$\{[\w.-]+\}["']$/;

/**
 * The rule text as diagnostics may quote it, with stars for every string that could be a credential. It goes by the
 * text alone, since a call with a mistake in it may have no syntax tree.
 */
export function concealSecrets(text: string, dialect: Dialect<{ name: string; params: Parameters }>): string {
  const functions = [...new Set(text.match(MAY_BE_CALLED))].flatMap((word) => dialect.findLikely(word) ?? []);
  for (const { name, params } of functions) {
    const isSecret = ([, parameter]: [string, Parameters[string]]) => !isRepeated(parameter) && parameter.isSecret;
    const harmless = Object.entries(params).flatMap((entry) => (isSecret(entry) ? [] : [entry[0]]));
    if (harmless.length === Object.keys(params).length) continue;
    const upToNextStatement = new RegExp(String.raw`\b${name}\b[^]*?(?=\n\w+\(|$)`, "g");
    text = text.replace(upToNextStatement, (call) => concealStrings(call, harmless));
  }
  return text;
}

function concealStrings(call: string, harmlessKeywords: readonly string[]): string {
  return call.replace(STRING, (argument, keyword: string = "", read?: string) => {
    const opening = argument.search(/["']/);
    // An address can have a user and a password in it.
    const isHarmless = harmlessKeywords.includes(keyword) && !argument.includes("@");
    if (isHarmless || read || ONLY_A_PARAMETER.test(argument.slice(opening))) return argument;
    return argument.slice(0, opening + 1) + argument.slice(opening + 1).replace(/[^"']|.(?!$)/g, "*");
  });
}
