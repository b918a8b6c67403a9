import type { FunctionHelp, Vocabulary } from "../protocol.js";
import type { Surroundings } from "./caret.js";

export interface Suggestion {
  readonly label: string;
  /** Takes the place of what is being typed. */
  readonly text: string;
  readonly className: string;
  readonly summary: string;
}

/** What may stand at the caret: first what begins with the typed text, then what contains it, each shortest first. */
export function suggest(place: Surroundings, vocabulary: Vocabulary): Suggestion[] {
  if (place.isInComment) return [];
  const typed = place.typed?.text.toLowerCase() ?? "";
  const all =
    place.typed?.kind === "unclosed string" ? choices(place) : [...keywords(place), ...names(place, vocabulary)];
  const found = all.map((suggestion) => ({ suggestion, at: suggestion.label.toLowerCase().indexOf(typed) }));
  if (typed) found.sort((one, other) => one.suggestion.label.length - other.suggestion.label.length);
  const ranked = [...found.filter(({ at }) => at === 0), ...found.filter(({ at }) => at > 0 && typed.length > 1)];
  return ranked.map(({ suggestion }) => suggestion);
}

/** The type of a parameter with fixed choices lists them, in quotes. */
function choices({ parameter }: Surroundings): Suggestion[] {
  const quoted = parameter?.type.match(/"[^"]*"/g) ?? [];
  return quoted.map((text) => ({ label: text, text, className: "string", summary: "" }));
}

function keywords({ callee, startsArgument }: Surroundings): Suggestion[] {
  const parameters = startsArgument ? (callee?.parameters ?? []) : [];
  return parameters
    .filter((parameter) => parameter.default !== undefined)
    .map(({ name, type }) => ({ label: `${name}=`, text: `${name}=`, className: "keyword", summary: type }));
}

function names({ isStatement, parameter }: Surroundings, { functions, constants }: Vocabulary): Suggestion[] {
  const wantsOperation = isStatement || parameter?.type === "operation";
  const fits = ({ kind }: FunctionHelp) => (kind === "operation") === wantsOperation;
  const calls = functions.filter(fits).toSorted((one, other) => one.name.localeCompare(other.name, "en"));
  const plain = wantsOperation ? ["DROP", "KEEP"] : constants;
  return [
    ...calls.map(({ name, kind, summary }) => ({ label: name, text: `${name}(`, className: kind, summary })),
    ...plain.map((text) => ({ label: text, text, className: wantsOperation ? "operation" : "number", summary: "" })),
  ];
}
