import { doubt, miss, type Reason, surprise } from "../../language/reasons.js";
import { compilePattern, type Pattern } from "../../values/regex/pattern.js";

/** For a function, called `name`, that works on the matches of a pattern. */
export function aboutMatches(name: string, value: string, pattern: Pattern): Reason[] {
  const { source } = pattern;
  if (/^[.|$^]$|^\|\|$/.test(source) && value.includes(source))
    return [surprise(`in a pattern ${source[0]} is no plain character, and needs a backslash to be one`)];
  if (pattern.isFoundIn(value)) return [];
  return [miss(`${name} does not find its pattern`), ...causeOfMiss(value, source).map((cause) => miss(cause))];
}

function causeOfMiss(value: string, source: string): string[] {
  const [special] = /[?([$+*^]/.exec(source) ?? [];
  if (special && value.includes(source))
    return [`the value has this very text, but in a pattern ${special} needs a backslash`];
  const finds = (changed: string) => compilePattern(changed).isFoundIn(value);
  if (finds(`(?i)${source}`)) return ["it is there in another letter case, which (?i) at its start allows"];
  if (finds(`(?m)${source}`)) return ["^ and $ are the ends of the whole text, and of each line only after (?m)"];
  if (finds(`(?s)${source}`)) return ["a dot matches a line end only after (?s)"];
  return finds(source.replace(/^\^|(?<!\\)\$$/g, "")) ? ["it is there, but not at the ends that ^ and $ ask for"] : [];
}

export function aboutSelection(value: string, pattern: Pattern, match: number | null, group: number | null): Reason[] {
  const reasons = aboutMatches("regex_select", value, pattern);
  if (reasons.length > 0) return reasons;
  if (match && match > 0 && pattern.matches(value, match + 1).length <= match)
    return [miss("there is no such match: the third argument, mi, counts matches from 0, and gi chooses the group")];
  if (group === 1 && pattern.groupCount > 1)
    return [doubt("gi counts from 0, so gi=1 is the second group, not Python's group(1)", /gi\s*=\s*0/)];
  return group === null ? aboutGroupForMatch(value, pattern) : [];
}

/** A group that repeats is seldom there to be taken out. */
export function aboutGroupForMatch(value: string, pattern: Pattern): Reason[] {
  if (!/^(?:[^(]|\(\?:)*(?<!\\)\((?!\?)[^()]*\)[{+*]/.test(pattern.source) || !pattern.isFoundIn(value)) return [];
  return [miss("the pattern has a group, so the result is that group's last repeat, not the match; (?:…) only groups")];
}

export function aboutSeparators(value: string, pattern: Pattern): Reason[] {
  const reasons = aboutMatches("regex_split", value, pattern);
  if (reasons.length > 0 || !/^\([^?].*\|.*\)\+?$/.test(pattern.source)) return reasons;
  return [miss("a group's text is listed between the pieces; (?:…) only groups")];
}

/** `<.*>` runs from the first opening mark to the last closing one. */
export function aboutReplacement(value: string, pattern: Pattern): Reason[] {
  const reasons = aboutMatches("regex_replace", value, pattern);
  if (reasons.length > 0 || !/[<"'[(]\.[*+]\\?[>"'\])]/.test(pattern.source.replace(/(?<!\\)\((\.[*+])\)/, "$1")))
    return reasons;
  const lazy = compilePattern(pattern.source.replace(/\.[*+](?!\?)/, "$&?"));
  return lazy.matches(value, 2).length > pattern.matches(value, 2).length
    ? [surprise(".* runs on to the last closing mark, over all between; .*? stops at the first")]
    : [];
}
