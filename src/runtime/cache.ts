/** Remembers the results of a costly function of text. Full, it starts afresh: that needs no upkeep on a hit. */
export function cached<T extends NonNullable<unknown>>(compute: (text: string) => T, capacity = 1000) {
  const results = new Map<string, T>();
  return (text: string): T => {
    let result = results.get(text);
    if (result !== undefined) return result;
    if (text.length > LONGEST_CACHED) return compute(text);
    const own = detach(text);
    result = compute(own);
    if (results.size >= capacity) results.clear();
    results.set(own, result);
    return result;
  };
}

const LONGEST_CACHED = 4096;

/** A copy that is safe to keep: in V8 a slice holds on to the whole batch that it was cut from. */
export function detach(text: string): string {
  const holder = Object.create(null) as Record<string, true>;
  holder[text] = true;
  return Object.keys(holder)[0]!;
}
