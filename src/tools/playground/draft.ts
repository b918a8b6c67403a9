import type { Draft } from "./protocol.js";

export const BLANK_DRAFT: Draft = {
  rules: "",
  input: "",
  dialect: "sls",
  format: "ndjson",
  types: "text",
  timezone: "UTC",
  params: "",
};

/** Undefined for anything but a JSON object of a draft's own texts. */
export function parseDraft(json: string): Draft | undefined {
  try {
    const given: unknown = JSON.parse(json);
    if (typeof given !== "object" || given === null || Array.isArray(given)) return undefined;
    const fits = ([name, value]: [string, unknown]) => Object.hasOwn(BLANK_DRAFT, name) && typeof value === "string";
    return Object.entries(given).every(fits) ? { ...BLANK_DRAFT, ...given } : undefined;
  } catch {
    return undefined;
  }
}
