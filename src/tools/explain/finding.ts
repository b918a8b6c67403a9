import type { Point } from "../../language/observer.js";
import type { Symptom } from "../../language/reasons.js";

/** What a note says of one operation or condition. */
export interface Finding {
  readonly point: Point;
  /** Continues a sentence that begins with the rule. */
  readonly outcome: string;
  readonly symptoms: readonly Symptom[];
}

export function finding(point: Point, outcome: string, cause?: string): Finding {
  return { point, outcome: cause ? `${outcome}:` : outcome, symptoms: cause ? [{ kind: "miss", text: cause }] : [] };
}
