import type { Format, Frame, Run } from "./codec.js";

/** Encoded records that follow each other in one frame. It ends where the next begins. */
export interface Stretch {
  readonly frame: Frame;
  readonly first: number;
}

/**
 * Gathers `count` encoded records by group, and cuts them into messages of at most `maxBytes`, in order.
 * A record that is larger than that goes alone, and the next hop decides.
 */
export function cutMessages(
  ends: Int32Array,
  stretches: readonly Stretch[],
  count: number,
  maxBytes: number,
  sharing: Format["sharing"],
): Run[][] {
  const messages: Run[][] = [];
  let runs: Run[] = [];
  let size = Infinity;
  for (const group of byGroup(stretches)) {
    let run: Run | undefined;
    if (sharing !== "any") size = Infinity;
    for (const position of group) {
      const { frame, first } = stretches[position]!;
      const after = stretches[position + 1]?.first ?? count;
      for (let index = first, next; index < after; index = next) {
        const start = index === 0 ? 0 : ends[index - 1]!;
        const bytes = ends[index]! - start;
        if (run?.frame.id !== frame.id || size + bytes > maxBytes || sharing === "none") {
          if (size === Infinity || size + frame.overhead + bytes > maxBytes || sharing === "none") {
            messages.push((runs = []));
            size = 0;
          }
          runs.push((run = { frame, ranges: [start, start], count: 0, size: 0 }));
          size += frame.overhead;
        }
        // Usually all the rest fits, and is taken at once.
        next = sharing !== "none" && size + ends[after - 1]! - start <= maxBytes ? after : index + 1;
        const end = ends[next - 1]!;
        const { ranges } = run;
        if (ranges[ranges.length - 1] === start) ranges[ranges.length - 1] = end;
        else ranges.push(start, end);
        run.count += next - index;
        run.size += end - start;
        size += end - start;
      }
    }
  }
  return messages;
}

/** For each group, in the order in which they first appear, the positions of its stretches. */
function byGroup(stretches: readonly Stretch[]): Iterable<number[]> {
  const groups = new Map<Frame["group"], number[]>();
  stretches.forEach(({ frame: { group } }, position) => {
    if (!groups.get(group)?.push(position)) groups.set(group, [position]);
  });
  return groups.values();
}
