/** Says where a position of a pattern stands in the text that the pattern was made from. */
export type DescribePlace = (position: number) => string;

const MOST_REMEMBERED = 64;

const origins = new Map<string, DescribePlace>();

/**
 * For text that was made from other text and is no valid pattern. That is a mistake only once it is used as one, since
 * it may be a fragment, and the error should then point to what was written.
 */
export function noteOrigin(source: string, describePlace: DescribePlace): void {
  if (origins.size >= MOST_REMEMBERED) origins.clear();
  origins.set(source, describePlace);
}

export function originOf(source: string): DescribePlace | undefined {
  return origins.get(source);
}
