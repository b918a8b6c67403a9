import type { Draft } from "../protocol.js";
import { byId } from "./dom.js";

/** The controls that make up a draft. */
export const controls = {
  rules: byId("rules", HTMLTextAreaElement),
  input: byId("input", HTMLTextAreaElement),
  dialect: byId("dialect", HTMLSelectElement),
  format: byId("format", HTMLSelectElement),
  types: byId("types", HTMLSelectElement),
  timezone: byId("timezone", HTMLInputElement),
  params: byId("params", HTMLTextAreaElement),
} satisfies Record<keyof Draft, HTMLElement>;

const NAMES = Object.keys(controls) as (keyof Draft)[];

export function readDraft(): Draft {
  return Object.fromEntries(NAMES.map((name) => [name, controls[name].value])) as Record<keyof Draft, string>;
}

export function writeDraft(draft: Draft): void {
  for (const name of NAMES) controls[name].value = draft[name];
}

/** For this tab alone: records may hold secrets, and another program may have the port tomorrow. */
export function saveDraft(draft: Draft): void {
  try {
    sessionStorage.setItem("draft", JSON.stringify(draft));
  } catch {
    // The storage is full or turned off, which costs the draft only at a reload.
  }
}

export function savedDraft(): Draft | null {
  try {
    return JSON.parse(sessionStorage.getItem("draft") ?? "null") as Draft | null;
  } catch {
    return null;
  }
}
