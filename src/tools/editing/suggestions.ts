import type { Span } from "../../language/diagnostics.js";
import type { Surroundings } from "./caret.js";
import { BARE_OPERATIONS, type FunctionHelp, type Vocabulary } from "./vocabulary.js";

export interface Suggestion {
  readonly kind: FunctionHelp["kind"] | "bare operation" | "constant" | "keyword" | "choice";
  /** Takes the place of what is being typed. */
  readonly text: string;
  readonly summary: string;
}

/** All that may stand at the caret, the likeliest kinds first. */
export function suggest(place: Surroundings, vocabulary: Vocabulary): Suggestion[] {
  const { typed, isInComment } = place;
  if (isInComment || typed?.kind === "number") return [];
  if (typed && typed.kind !== "name") return choices(place, typed.text[0]!);
  return [...(typed ? [] : choices(place, '"')), ...keywords(place), ...names(place, vocabulary)];
}

/** For an editor that does not filter: what begins with the typed text, then what contains it, each shortest first. */
export function narrow(suggestions: readonly Suggestion[], typed: string): Suggestion[] {
  const found = suggestions.map((suggestion) => ({
    suggestion,
    at: suggestion.text.toLowerCase().indexOf(typed.toLowerCase()),
  }));
  if (typed) found.sort((one, other) => one.suggestion.text.length - other.suggestion.text.length);
  const ranked = [...found.filter(({ at }) => at === 0), ...found.filter(({ at }) => at > 0 && typed.length > 1)];
  return ranked.map(({ suggestion }) => suggestion);
}

/** What `inserted` replaces: the whole word that is being typed, and a closing quote, `(` or `=` that it brings anew. */
export function replacedSpan(inserted: string, text: string, offset: number, { typed }: Surroundings): Span {
  if (!typed) return { start: offset, end: offset };
  const wordEnd = offset + /^[\w-]*/.exec(text.slice(offset))![0].length;
  const isDoubled = /["'(=]$/.test(inserted) && text[wordEnd] === inserted.at(-1);
  return { start: typed.start, end: isDoubled ? wordEnd + 1 : wordEnd };
}

function choices({ parameter, startsValue }: Surroundings, quote: string): Suggestion[] {
  if (!parameter || !startsValue || !`"'`.includes(quote)) return [];
  return (parameter.choices ?? []).map((choice) => ({
    kind: "choice",
    text: quote + choice + quote,
    summary: `"${choice}"` === parameter.default ? "The default." : "",
  }));
}

function keywords({ openKeywords }: Surroundings): Suggestion[] {
  return openKeywords
    .filter((parameter) => parameter.default !== undefined)
    .map(({ name, type }) => ({ kind: "keyword", text: `${name}=`, summary: type }));
}

function names(place: Surroundings, { functions, constants }: Vocabulary): Suggestion[] {
  const takesOperation = place.parameter?.type === "operation";
  const fits = {
    operation: place.mayStartStatement || takesOperation,
    expression: place.isInBrackets && !takesOperation,
  };
  const calls = functions
    .filter(({ kind }) => fits[kind])
    .sort((one, other) => one.name.localeCompare(other.name, "en"));
  const plain = (kind: Suggestion["kind"], entries: Iterable<[string, string]>) =>
    Array.from(entries, ([text, summary]) => ({ kind, text, summary }));
  return [
    ...calls.map(({ name, kind, summary }) => ({ kind, text: name, summary })),
    ...plain("bare operation", fits.operation ? BARE_OPERATIONS : []),
    ...plain("constant", fits.expression ? Object.entries(constants) : []),
  ];
}
