import type { Answer, Draft, Setup } from "../protocol.js";

export async function fetchSetup(): Promise<Setup> {
  return (await (await fetch("/setup")).json()) as Setup;
}

/** Never rejects: whatever goes wrong is the answer's `failure`. */
export async function fetchAnswer(draft: Draft, signal: AbortSignal): Promise<Answer> {
  try {
    const headers = { "content-type": "application/json" };
    const response = await fetch("/run", { method: "POST", headers, body: JSON.stringify(draft), signal });
    return response.ok ? ((await response.json()) as Answer) : { problems: [], failure: await response.text() };
  } catch {
    return { problems: [], failure: "the playground does not answer: is loglathe playground still running?" };
  }
}
