import type { Argument, CheckedCall, Checker } from "../../language/checks/behaviour.js";
import { quoted } from "../../language/checks/quoting.js";
import { warnOfSwap } from "../../language/checks/argument-order.js";

const PATTERN = /\\[dwsDWS](?![a-z])|\[\^?(?:\w-\w)+[^\]]*\]|\.[*+]|^\^[\w/]|^\[\W{2,}\][+*]?$/;

/** For text that is looked for as it is. `instead` is the function that takes a pattern there. */
export function checkPlainText(part: Argument, instead: string, checker: Checker, { declaration }: CheckedCall): void {
  if (!PATTERN.test(part.text ?? "") && !/^[\w/]+\*$/.test(part.text ?? "")) return;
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
      ? "to join its items, use json_select(list, \"join(', ', @)\")"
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
