// V8 tells what a group matched, but not where, unless it is asked at three times the cost. The place follows from
// the pattern wherever only text of a fixed width stands between a group and an earlier one.
import type { Match } from "./matcher.js";
import { parsePattern } from "./parser.js";
import { type Node, widthOf } from "./tree.js";

/** A group starts `gap` characters after the start or the end of an earlier one, which may be the whole match. */
interface Place {
  readonly after: number;
  readonly isFromEnd: boolean;
  readonly gap: number;
}

/** Gives, for a match, where each group's text stands in the subject, in UTF-16 units. Valid until its next call. */
export type GroupPlaces = (match: Match, subject: string, hasOneUnitEach: boolean) => Int32Array;

export function groupPlaces(source: string): GroupPlaces {
  const { root, groupCount } = parsePattern(source);
  const places = new Array<Place | undefined>(groupCount + 1).fill(undefined);
  derive(root, { after: 0, isFromEnd: false, gap: 0 }, places);
  const starts = new Int32Array(groupCount + 1);
  /** Whether the start is the group's own, and not just that of the same text. */
  const isExact = places.reduce<boolean[]>((known, place, group) => {
    known.push(group === 0 || (place !== undefined && known[place.after]!));
    return known;
  }, []);

  return (match, subject, hasOneUnitEach) => {
    let searchFrom = (starts[0] = match.index);
    for (let group = 1; group < starts.length; group++) {
      const text = match[group];
      if (text === undefined) continue;
      if (isExact[group] && hasOneUnitEach) {
        const { after, isFromEnd, gap } = places[group]!;
        searchFrom = starts[after]! + (isFromEnd ? match[after]!.length : 0) + gap;
      } else {
        // Any place that has the same text serves as well.
        searchFrom = subject.indexOf(text, searchFrom);
        if (searchFrom === -1) searchFrom = subject.indexOf(text);
      }
      starts[group] = searchFrom;
    }
    return starts;
  };
}

/** Notes the places of the groups in a node that starts at `place`, and gives the place of its end. */
function derive(node: Node, place: Place | undefined, places: (Place | undefined)[]): Place | undefined {
  if (node.kind === "sequence") return node.items.reduce((before, item) => derive(item, before, places), place);
  if (node.kind === "atomic") return derive(node.body, place, places);
  if (node.kind === "group") {
    places[node.number] = place;
    derive(node.body, { after: node.number, isFromEnd: false, gap: 0 }, places);
    return { after: node.number, isFromEnd: true, gap: 0 };
  }
  // A group in one of these starts where it says, if it takes part at all.
  if (node.kind === "alternation") for (const item of node.items) derive(item, place, places);
  if (node.kind === "repeat" && node.max === 1) derive(node.body, place, places);
  const [least, most] = widthOf(node);
  return place && least === most ? { ...place, gap: place.gap + least } : undefined;
}
