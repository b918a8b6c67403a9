// Which symptoms point to a mistake. Most are a part of normal life when only some records have them.
import type { Sighted, Tries } from "./statistics.js";

/** Those of the terms of a condition too, each text once. */
export function tellingSymptoms(tries: Tries): Sighted[] {
  const own = tries.symptoms.filter((symptom) => isTelling(symptom, tries));
  const ofTerms = [...tries.terms.values()].flatMap(tellingSymptoms);
  return [...new Map([...own, ...ofTerms].map((symptom) => [symptom.text, symptom])).values()];
}

function isTelling(symptom: Sighted, tries: Tries): boolean {
  switch (symptom.kind) {
    case "missingField":
      return symptom.tries.size === tries.count;
    case "miss":
      return symptom.tries.size === tries.count || isInEveryCompleteTry(symptom, tries);
    case "nearMiss":
      return tries.hasOneOutcome;
    case "surprise":
      return true;
    case "partMatch":
      return tries.symptoms.some(({ kind }) => kind === "wholeMatch");
    case "wholeMatch":
      return false;
  }
}

/** A record that lacks a field is no evidence either way. */
function isInEveryCompleteTry(symptom: Sighted, { symptoms, count }: Tries): boolean {
  const lacking = new Set(symptoms.flatMap(({ kind, tries }) => (kind === "missingField" ? [...tries] : [])));
  const shown = [...symptom.tries].filter((index) => !lacking.has(index)).length;
  return shown > 0 && shown === count - lacking.size;
}
