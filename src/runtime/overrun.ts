/** Makes work on a text fast from now on, if it is slow and can be helped. Gives whether it did. */
export type Remedy = (text: string) => boolean;

// A time-out runs no `finally`, so nothing is cleared when work ends. The remedy finds out whether its work was slow.
const latest: { remedy: Remedy | undefined; text: string } = { remedy: undefined, text: "" };

/** Call before work that may overrun the time limit, such as a search on a backtracking engine. */
export function beforeRiskyWork(remedy: Remedy, text: string): void {
  latest.remedy = remedy;
  latest.text = text;
}

/**
 * Call after each time-out, outside timed work. True means that the pattern which used up the time has moved to the
 * linear matcher for good, so the record deserves another try. It is true at most once for each pattern.
 */
export function recoverFromOverrun(): boolean {
  const { remedy, text } = latest;
  const hasRecovered = remedy?.(text) ?? false;
  latest.remedy = undefined;
  latest.text = "";
  return hasRecovered;
}
