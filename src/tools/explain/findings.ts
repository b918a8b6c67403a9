// What many records show together: the rules that did nothing for any of them, or not what they seem to say, and why.
import { contains } from "../../language/diagnostics.js";
import type { Point } from "../../language/observer.js";
import { printable, showName } from "../../recordings/show.js";
import type { Journey } from "./explainer.js";
import type { Finding } from "./finding.js";
import { flowFindings, idleConditions } from "./flow-findings.js";
import { asDict } from "./narration.js";
import { headline } from "./rule-text.js";
import { type Sighted, statisticsOf, type Tries } from "./statistics.js";
import { tellingSymptoms } from "./telling-symptoms.js";

const FINDINGS_SHOWN = 5;
const SYMPTOMS_SHOWN = 4;
const NAMES_SHOWN = 12;

export interface FindingOptions {
  readonly fileName: string;
  /** Whether to tell of an operation that did nothing, where no cause is known. It may be meant for other records. */
  readonly tellsIdle: boolean;
}

/** Lines for a user. They quote no value of a record, since the rules may be there to hide it. */
export function describeFindings(
  journeys: readonly Journey[],
  rules: string,
  { fileName, tellsIdle }: FindingOptions,
): string[] {
  const findings = findingsIn(journeys, rules).filter(({ symptoms }) => tellsIdle || symptoms.length > 0);
  if (findings.length === 0) return [];
  // Those with a cause are the last to be left out.
  const shown = findings
    .toSorted((one, other) => Number(other.symptoms.length > 0) - Number(one.symptoms.length > 0))
    .slice(0, FINDINGS_SHOWN)
    .sort((one, other) => one.point.span.start - other.point.span.start);
  const lines = shown.flatMap(({ point, outcome, symptoms }) => [
    `${fileName}:${point.line}:${point.column}: note: ${headline(point.text)}${outcome}`,
    ...symptoms.slice(0, SYMPTOMS_SHOWN).map(({ text }) => `  ${printable(text)}`),
  ]);
  if (findings.length > shown.length) lines.push(`note: there are ${findings.length - shown.length} more such notes`);
  if (shown.some(({ symptoms }) => symptoms.some(({ kind }) => kind === "missingField")))
    lines.push(`note: ${describeInput(journeys[0]!)}`);
  return lines;
}

function findingsIn(journeys: readonly Journey[], rules: string): Finding[] {
  const points = statisticsOf(journeys);
  const outer = new Set(Array.from(points.keys(), ({ parent }) => parent));
  const findings = [...points].flatMap(([point, tries]): Finding[] => {
    const symptoms = tellingSymptoms(tries).filter(({ excuse }) => !excuse?.test(rules));
    const isIdle = point.kind === "operation" && tries.effects === 0 && !outer.has(point) && point.text !== "KEEP";
    if (symptoms.length === 0 && !isIdle) return [];
    const outcome = describeOutcome(point, tries, symptoms, isIdle);
    return [{ point, outcome: symptoms.length > 0 ? `${outcome}:` : outcome, symptoms }];
  });
  const ofFlow = flowFindings(journeys, points).filter(
    (flow) => !findings.some(({ point }) => contains(flow.point.span, point.span)),
  );
  return findings.length + ofFlow.length > 0 ? [...findings, ...ofFlow] : idleConditions(journeys, points);
}

function describeOutcome({ kind }: Point, tries: Tries, symptoms: readonly Sighted[], isIdle: boolean): string {
  const records = (share: string) =>
    `${tries.count === 1 ? "the 1 record" : `${share} ${tries.count} records`} that reached it`;
  if (isIdle) return ` did nothing to ${records("any of the")}`;
  if (kind === "condition" && tries.hasOneOutcome) return ` was ${tries.held > 0} for ${records("all")}`;
  const [count, ...others] = new Set(symptoms.map(({ tries }) => tries.size));
  return `, for ${records(others.length > 0 ? "some of the" : count === tries.count ? "all" : `${count} of the`)}`;
}

function describeInput({ received }: Journey): string {
  const names = Array.from(asDict(received).keys(), (name) => showName(String(name)));
  if (names.join() === "content") return "a line of text is a record whose only field is content";
  const more = names.length > NAMES_SHOWN ? `, and ${names.length - NAMES_SHOWN} more` : "";
  return `the first record came with ${names.length === 0 ? "no field" : `these fields: ${names.slice(0, NAMES_SHOWN).join(", ")}${more}`}`;
}
