// What is needed to compare `e_parse`, which writes text as the line spells it, with VRL, which converts it.
import { isDeepStrictEqual } from "node:util";

/** With the members of objects as `outer.inner`, and without what is null or an empty list. */
export function flattened(object, prefix = "") {
  const entries = Object.entries(object).flatMap(([name, value]) => {
    if (value === null || (value.length === 0 && Array.isArray(value))) return [];
    const isObject = typeof value === "object" && !Array.isArray(value);
    return isObject ? Object.entries(flattened(value, `${prefix}${name}.`)) : [[prefix + name, value]];
  });
  return Object.fromEntries(entries);
}

/** The names under which two results differ in more than the spelling of a number, a time or a list. */
export function differingNames(ourResult, vrlResult) {
  const [ours, theirs] = [flattened(ourResult), flattened(vrlResult)];
  return Object.keys({ ...ours, ...theirs }).filter((name) => !isSame(name, ours[name], theirs[name]));
}

function isSame(name, ours, theirs) {
  if (ours === theirs) return true;
  if (typeof ours !== "string" || theirs === undefined) return false;
  if (typeof theirs === "number") return ours !== "" && Number(ours) === theirs;
  if (Array.isArray(theirs)) return isDeepStrictEqual(ours.startsWith("[") ? JSON.parse(ours) : [ours], theirs);
  if (name.endsWith("timestamp")) return instantOf(ours, theirs.slice(0, 4)) === Date.parse(theirs);
  return ours === String(theirs);
}

/** In milliseconds. A time without a zone is in UTC, and one without a year is in `year`. */
function instantOf(time, year) {
  if (time.includes("-") && time.includes("T")) return Date.parse(time);
  const plain = time
    .replace(/^(\d\d)\/(\w+)\/(\d+):/, "$2 $1 $3 ")
    .replace(/^(\d\d)(\d\d) /, `${year}/$1/$2 `)
    .replace(/^(\w{3} +\d+) (?=\d\d:)/, `$1 ${year} `);
  return Date.parse(/[+-]\d{4}$/.test(plain) ? plain : `${plain} +0000`);
}
