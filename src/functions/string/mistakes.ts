import type { Argument, CheckedCall, Checker } from "../../language/checks/behaviour.js";
import { quoted } from "../../language/checks/quoting.js";
import { warnOfSwap } from "../../language/checks/argument-order.js";

const PATTERN = /\\[dwsDWS](?![a-z])|\[\^?(?:\w-\w)+[^\]]*\]|\.[*+]|^\^[\w/]|^\[\W{2,}\][+*]?$/;
const GLOB_OR_CHOICE = /^[\w/]+\*$|^\*\.\w+$|^[./]\w+(?:\|[./]\w+)+$/;

/** For text that is looked for as it is. `instead` is the function that takes a pattern there. */
export function checkPlainText(part: Argument, instead: string, checker: Checker, { declaration }: CheckedCall): void {
  if (!PATTERN.test(part.text ?? "") && !GLOB_OR_CHOICE.test(part.text ?? "")) return;
  checker.warn(
    "patternAsText",
    part,
    `${declaration.name} looks for this very text, which is not read as a pattern`,
    `use ${instead}`,
  );
}

/** `"https://"` as the characters to strip takes the `s` off `shop` too. */
export function checkCharacters({ chars }: { chars: Argument }, checker: Checker): void {
  if (!/^(?:[A-Z]?[a-z]{2,}(?::\/\/|[ _=:/.])|[./_][a-z]{2,}\/?)$/.test(chars.text ?? "")) return;
  const message = "this is a set of characters, of which any number go in any order, and not a prefix or a suffix";
  checker.warn("foreignPattern", chars, message, "use regex_replace, with ^ or $ in the pattern");
}

/** `isNumbered` is for a dialect whose fields are `{0}`, never `{}`. */
export function checkFormat(
  format: Argument,
  values: readonly Argument[],
  isNumbered: boolean,
  checker: Checker,
): void {
  const { text } = format;
  if (text !== undefined && !isNumbered) checkFormatFields(text, format, values, checker);
  if (text === undefined || values.length === 0 || text.replace(/\$\{[\w.-]+\}/g, "").includes("{")) return;
  let position = 0;
  const braced = text.replace(/%(?:\.(\d)f|[sdvf])/g, (_, places?: string) =>
    isNumbered ? `{${position++}}` : places ? `{:.${places}f}` : "{}",
  );
  const message = "the format has no {} for the values, so they are left out";
  checker.warn(
    "foreignPattern",
    format,
    message,
    braced === text ? "put {0} where the first one goes" : { write: quoted(braced) },
  );
}

function checkFormatFields(text: string, format: Argument, values: readonly Argument[], checker: Checker): void {
  const fields = [...text.replace(/\{\{|\$\{[\w.-]+\}/g, "").matchAll(/\{(\d*)([^{}]*)\}/g)];
  const used = fields.map(([, number], position) => (number ? Number(number) : position));
  if (used.includes(values.length) && !used.includes(0))
    return checker.warn("foreignPattern", format, "the fields of a format count from 0", "start with {0}");
  if (
    fields.length > 0 &&
    fields.length < values.length &&
    fields.every(([, number]) => !number) &&
    !/\{[^}]*\{/.test(text)
  )
    return checker.warn(
      "foreignPattern",
      values[fields.length]!,
      "the format has no {} for this value, so it is left out",
      "add one",
    );
  const padded = values[used[fields.findIndex(([, , spec]) => /^:0\d+$/.test(spec!))] ?? -1];
  if (padded?.field === undefined) return;
  const message = "a field is read as text, which this format pads with zeros on the right";
  checker.warn("mixedKinds", padded, message, { write: `ct_int(${checker.source(padded)})` });
}

export function checkJoin(
  { connector, values }: { connector: Argument; values: readonly Argument[] },
  checker: Checker,
): void {
  const [only] = values;
  if (values.length === 1 && connector.kind === "list")
    return warnOfSwap(connector, only!, "the connector comes first", checker);
  if (values.length === 1 && only!.kind === "list") {
    const message = "a list is one value here, and is written as JSON";
    const advice = only!.call
      ? `to join its items, use json_select(${checker.source(only!)}, ${quoted(`join('${connector.text ?? ","}', @)`)})`
      : { write: only!.parts.map((part) => checker.source(part)).join(", ") };
    return checker.warn("foreignPattern", only!, message, advice);
  }
  if (
    connector.field !== undefined &&
    (values.length === 1 || values.some(({ text }) => /^\W{1,3}$/.test(text ?? "")))
  ) {
    checker.warn(
      "swappedArguments",
      connector,
      "the first argument is the connector, which stands between the others",
      'start with "", or with the connector',
    );
  }
}

/** The position is 0, and false, for a part at the start, and -1, which is true, for one that is not there. */
export function checkPositionAsCondition(condition: Argument, checker: Checker): void {
  const message =
    "this is a position: -1, which is true, where the part is missing, and 0, which is false, where it comes first";
  checker.warn("constantCondition", condition, message, { write: `${checker.source(condition)} >= 0` });
}

export function checkRanges({ from_chars: characters }: { from_chars: Argument }, checker: Checker): void {
  if (!/a-z|A-Z|0-9/.test(characters.text ?? "")) return;
  const message = "each character stands for itself, and a hyphen makes no range as it does in tr";
  checker.warn(
    "patternAsText",
    characters,
    message,
    "list the characters, or use str_upper, str_lower or regex_replace",
  );
}
