import type { Argument, CheckedCall, Checker } from "../../language/checks/behaviour.js";
import { checkBackslashes } from "../../language/checks/patterns.js";
import { quoted } from "../../language/checks/quoting.js";
import { counted } from "../../runtime/plural.js";
import type { Pattern } from "../../values/regex/pattern.js";

/** For a replacement as Python reads it. */
export function checkReplacement(pattern: Argument<Pattern>, replacement: Argument, checker: Checker): void {
  const { text } = replacement;
  if (text === undefined || checkBackslashes(replacement, true, checker)) return;
  const { groupCount = 0, names } = pattern.converted ?? {};
  const meant = text
    .replaceAll("$&", "\\g<0>")
    .replace(/\$(?:\$?\{(\w+)\}|(\d|[a-z]\w*))/g, (whole, braced?: string, bare?: string) => {
      const group = (braced ?? bare)!;
      const exists = /^\d+$/.test(group) ? Number(group) <= groupCount && groupCount > 0 : names?.has(group);
      return exists ? `\\g<${group}>` : whole;
    });
  if (meant === text) return;
  const write = quoted(meant.replace(/\\g<([1-9])>(?!\d)/g, "\\$1"));
  checker.warn("foreignPattern", replacement, "in a replacement $ is a plain character, not a group", { write });
}

/** For a replacement as Java reads it. */
export function checkJavaReplacement(replacement: Argument, checker: Checker): void {
  const source =
    replacement.text === undefined || !checker.isSpelt(/\\[1-9]/, replacement)
      ? undefined
      : checker.source(replacement);
  const message = "in this dialect a group in a replacement is $1, and a backslash makes no group";
  if (source)
    checker.warn("foreignPattern", replacement, message, { write: source.replace(/\\{1,2}([1-9])/g, "$$$1") });
}

/** For an extraction: `names` are the fields that it is given for its groups. */
export function checkCaptures(pattern: Argument<Pattern>, names: Argument, checker: Checker, call: CheckedCall): void {
  // A grok pattern that lacks its `grok` has a warning of its own.
  if (!pattern.converted || pattern.text?.includes("%{")) return;
  const { groupCount, names: named } = pattern.converted;
  checkLazyEnd(pattern, checker);
  if (!names.isGiven && named.size === 0) {
    const hint = pattern.call
      ? "name what is to be written, as in %{IP:client}"
      : "name the groups, as in (?P<name>…), or list the fields after the pattern";
    return checker.warn(
      "noEffect",
      pattern,
      `the pattern has no named group, so ${call.declaration.name} writes nothing`,
      hint,
    );
  }
  if (pattern.call || named.size > 0 || groupCount === 0) return;
  if (names.kind === "list" && names.parts.length > groupCount) {
    const message = `the pattern has ${counted(groupCount, "group")}, so this field is never written`;
    checker.warn("wrongGroups", names.parts[groupCount]!, message, "put brackets around its part of the pattern");
  }
}

/** Nothing follows that would make the last group take any text. */
function checkLazyEnd(pattern: Argument, checker: Checker): void {
  const literal = pattern.call?.behaviour.name === "grok" ? pattern.parts[0]! : pattern;
  const { text = "" } = literal;
  const greedy = text.replace(/%\{DATA(:\w+\})$/, "%{GREEDYDATA$1").replace(/(?<!\\)(\.[*+])\?\)$/, "$1)");
  if (greedy === text) return;
  const message = "the last group takes as little as it can, which at the end of a pattern is next to nothing";
  checker.warn("wrongGroups", literal, message, { write: quoted(greedy) });
}

/** For the `fields_info` of SLS, where a dict holds templates, and a lone name gets the whole match. */
export function checkTargets(pattern: Argument<Pattern>, name: Argument, checker: Checker): void {
  if (name.kind === "dict") return name.parts.forEach((template) => checkReplacement(pattern, template, checker));
  const { text = "", converted } = pattern;
  const isOneGroup = converted?.groupCount === 1 && converted.names.size === 0;
  // Brackets around all of it, around alternatives, or before a count are no attempt to capture.
  const captures = /\([^|()]*\)(?![*+?{])/.test(text) && !/^\^?\(.*\)\$?$/.test(text);
  if (!isOneGroup || !captures || name.text === undefined) return;
  checker.warn("wrongGroups", name, "a name alone gets the whole match, not the group", {
    write: `[${checker.source(name)}]`,
  });
}

export function checkGroupNumber(pattern: Argument<Pattern>, group: Argument<number | null>, checker: Checker): void {
  const count = pattern.converted?.groupCount;
  if (!count || typeof group.converted !== "number" || group.converted < count) return;
  const message = `gi counts from 0, and the pattern has ${counted(count, "group")}, so this always gives None`;
  checker.warn("wrongGroups", group, message, { write: String(count - 1) });
}

/** The text around grok's references is a regular expression, unless it `isEscaped`. */
export function checkGrok(pattern: Argument, isEscaped: boolean, checker: Checker): void {
  const { text } = pattern;
  if (text === undefined || checkBackslashes(pattern, false, checker)) return;
  const [typed, field, type] = /%\{\w+:([^:{}]+):(\w+)\}/.exec(text) ?? [];
  if (typed) {
    const number = `ct_${type === "int" ? "int" : "float"}(v(${quoted(field!)}))`;
    const hint = `for a number, write e_set(${quoted(field!)}, ${number}) after it, and set types to keep (--types keep)`;
    checker.warn("noEffect", pattern, `the type in ${typed} is ignored, and the field gets text`, hint);
  }
  if (isEscaped) return;
  const bracketed = text.replace(/(?<!\\)\[(%\{[^\]\\]*)\]/g, "\\[$1\\]");
  const meant = /%\{(\w+):\w+\}\|%\{\1:\w+\}/.test(text) ? bracketed.replaceAll("}|%{", "}\\|%{") : bracketed;
  if (meant === text) return;
  const sign = bracketed === text ? "| means or" : "brackets make a set of characters";
  checker.warn("foreignPattern", pattern, `the text around %{…} is a regular expression, in which ${sign}`, {
    write: quoted(meant),
  });
}

/** For the argument after a pattern, where SQL takes flags such as `'i'`. */
export function checkFlags(pattern: Argument, next: Argument, checker: Checker): void {
  if (!/^[ims]{1,3}$/.test(next.text ?? "") || pattern.text === undefined) return;
  const advice = {
    write: quoted(`(?${next.text})${pattern.text}`),
    over: { span: { ...pattern.span, end: next.span.end } },
  };
  checker.warn("foreignPattern", next, "this is taken for the parameter full; flags stand inside the pattern", advice);
}
