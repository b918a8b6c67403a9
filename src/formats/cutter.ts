import type { Format, Frame, Run } from "./codec.js";

/**
 * Gathers `count` encoded records by group, and cuts them into messages of at most `maxBytes`, in order.
 * A record that is larger than that goes alone, and the next hop decides.
 */
export function cutMessages(
  ends: readonly number[],
  frames: readonly Frame[],
  count: number,
  maxBytes: number,
  sharing: Format["sharing"],
): Run[][] {
  const messages: Run[][] = [];
  let runs: Run[] = [];
  let size = Infinity;
  for (const stretches of byGroup(frames, count)) {
    let run: Run | undefined;
    if (sharing !== "any") size = Infinity;
    for (const { from, to } of stretches) {
      for (let index = from; index < to; index++) {
        const frame = frames[index]!;
        const start = index === 0 ? 0 : ends[index - 1]!;
        const end = ends[index]!;
        if (run?.frame.id !== frame.id || size + end - start > maxBytes || sharing === "none") {
          if (size === Infinity || size + frame.overhead + end - start > maxBytes || sharing === "none") {
            messages.push((runs = []));
            size = 0;
          }
          runs.push((run = { frame, ranges: [start, start], count: 0, size: 0 }));
          size += frame.overhead;
        }
        const { ranges } = run;
        if (ranges[ranges.length - 1] === start) ranges[ranges.length - 1] = end;
        else ranges.push(start, end);
        run.count++;
        run.size += end - start;
        size += end - start;
      }
    }
  }
  return messages;
}

/** For each group, in the order in which they first appear, the stretches of records that belong to it. */
function byGroup(frames: readonly Frame[], count: number): Iterable<{ from: number; to: number }[]> {
  const groups = new Map<Frame["group"], { from: number; to: number }[]>();
  for (let from = 0, to = 0; from < count; from = to) {
    const { group } = frames[from]!;
    while (to < count && (frames[to] === frames[from] || frames[to]!.group === group)) to++;
    if (!groups.get(group)?.push({ from, to })) groups.set(group, [{ from, to }]);
  }
  return groups.values();
}
