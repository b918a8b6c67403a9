import type { Span } from "../diagnostics.js";
import type { Advice, Argument, CheckedCall, Checker, Name, Names } from "./behaviour.js";
import { protocolNameBehind } from "./protocol-names.js";
import { addArgument, quoted } from "./quoting.js";

/** The names of fields, as arguments give them. */

export interface Named {
  readonly name: string;
  readonly span: Span;
}

/** Undefined where they can be any. */
export function namesIn(names: Names): Named[] | undefined {
  const found: Named[] = [];
  return collect(names, found) ? found : undefined;
}

function collect(names: Names, found: Named[]): boolean {
  if (names === "any") return false;
  if (!("span" in names)) return names.every((each) => collect(each, found));
  const { converted, span } = names;
  for (const key of (Array.isArray(converted) ? converted : [converted]) as (Name | undefined)[]) {
    if (key !== null && key !== undefined) found.push({ name: typeof key === "string" ? key : key.name, span });
  }
  return converted !== undefined;
}

/** Alternatives of plain text, each with `.*` or `.+` once at most. A pattern of any other form could run for long. */
const SIMPLE_PATTERN = /^[\w:@/.-]*(?:\.[*+][\w:@/.-]*)?$/;
export const PATTERN_SYNTAX = /[\\^$|?*+()[\]{}]/;

interface Selector {
  /** Whether it is more than a name or a path. */
  readonly isPattern: boolean;
  /** Undefined where the checker cannot tell. */
  readonly matches: (name: string) => boolean | undefined;
}

export function selectorOf(source: string, arePatterns: Argument<boolean> | undefined): Selector {
  const exact = (name: string) => name === source;
  if (!arePatterns || arePatterns.converted === false || !/[^\w:@/ -]/.test(source))
    return { isPattern: false, matches: exact };
  const isPattern = PATTERN_SYNTAX.test(source);
  if (
    arePatterns.converted === undefined ||
    source.length > 200 ||
    !source.split("|").every((part) => SIMPLE_PATTERN.test(part))
  ) {
    return { isPattern, matches: (name) => exact(name) || undefined };
  }
  const pattern = new RegExp(`^(?:${source})$`, "u");
  return { isPattern, matches: (name) => exact(name) || pattern.test(name) };
}

const PATH = String.raw`[A-Za-z_@][\w.@-]*`;

/** How other languages spell a field. The groups are the steps of its path. */
const FOREIGN_SPELLINGS = [
  String.raw`\$?\.(${PATH})`,
  String.raw`(?:log\.)?(?:attributes|body|record)\[["'](${PATH})["']\]`,
  String.raw`\$?\[["']?(${PATH})["']?\](?:\[["']?(${PATH})["']?\])?(?:\[["']?(${PATH})["']?\])?`,
  String.raw`\$?(${PATH})\[["'](${PATH})["']\](?:\[["'](${PATH})["']\])?`,
  String.raw`%\{(${PATH})\}`,
  String.raw`\{\{ *\.?(${PATH}) *\}\}`,
  String.raw`v\(["'](${PATH})["']\)`,
  String.raw`\$([a-z]\w*)`,
].map((source) => new RegExp(`^${source}$`));

/** The name that `text` stands for in another language. */
export function nameBehind(text: string): string | undefined {
  if (!/[[$%{(]|^\./.test(text)) return undefined;
  for (const spelling of FOREIGN_SPELLINGS) {
    const steps = spelling.exec(text)?.slice(1);
    if (steps) return steps.filter(Boolean).join(".");
  }
  return undefined;
}

/** For a parameter that takes one name, or a list of them. */
export function checkFieldName(argument: Argument, checker: Checker, call?: CheckedCall): void {
  if (argument.kind === "list" && !argument.call)
    return argument.parts.forEach((part) => checkFieldName(part, checker));
  const { text } = argument;
  if (text === undefined) return;
  const respell = (why: string, meant: string, write = quoted(meant)) => {
    const advice = call && meant.includes(".") ? asPlainName(write, argument, call, checker) : { write };
    checker.warn("foreignName", argument, `this is a field whose name is ${quoted(text)}: ${why}`, advice);
  };

  const behind = nameBehind(text);
  const protocolName = PATTERN_SYNTAX.test(text) ? undefined : protocolNameBehind(text);
  // `[abc]` is also a pattern for one letter.
  if (behind !== undefined && !/^\[\w-\w\]$/.test(text))
    respell("a name is plain, with dots between the steps of a path", behind);
  else if (text.trim() !== text && text.trim() !== "") respell("the spaces are part of it", text.trim());
  else if (protocolName) respell(...protocolName);
  else if (/^F_[A-Z_]+$/.test(text) && checker.context.dialect.constants.has(text))
    respell("a constant has no quotes", text, text);
  else if (bracedNamesIn(text)) {
    const write = bracedNamesIn(text)!
      .map((name) => quoted(name))
      .join(", ");
    const isRepeated = call?.given.some((each) => each.argument === argument && each.isRepeated);
    const advice = isRepeated && !call?.effects?.renames && !call?.effects?.sets ? { write } : "name each field";
    checker.warn("joinedNames", argument, "braces list no alternatives here, as they do in a shell", advice);
  } else if (/^[\w.]+\[-?\d+\]/.test(text)) {
    const [, field, path] = /^([\w.]+)(.*)/s.exec(text)!;
    const message = `this is a field whose name is ${quoted(text)}: a name does not reach into a list`;
    checker.warn("foreignName", argument, message, `an item is read with json_select(v("${field}"), ${quoted(path!)})`);
  }
}

/** Where the call takes names for patterns too, a dot in `write` would be any character. */
function asPlainName(write: string, { span }: Argument, call: CheckedCall, checker: Checker): Advice {
  const regex = call.effects?.arePatterns;
  const hasPattern = call.given.some(
    ({ argument }) => argument.span !== span && PATTERN_SYNTAX.test(argument.text ?? ""),
  );
  if (!regex?.converted || regex.isGiven || hasPattern || write.startsWith('"__')) return { write };
  const before = checker.source({ span: { start: call.span.start, end: span.start } });
  const whole = addArgument("regex=False", call, checker).write;
  const fixed = whole && before + write + whole.slice(span.end - call.span.start);
  return { hint: `write ${write}, and add regex=False`, write: fixed, over: call };
}

const JOINED_NAMES = /^[\w.:@*-]+(?: *, *[\w.:@*-]+)+,?$/;

/** The names in text such as `"a, b"`. */
export function joinedNamesIn(text: string | undefined): string[] | undefined {
  return text !== undefined && JOINED_NAMES.test(text) ? text.match(/[^, ]+/g)! : undefined;
}

const BRACES = /^([^{}]*)\{([\w*-]*[A-Za-z][\w*-]*(?:, ?[\w*-]+)+)\}([^{}]*)$/;

/** The names that a shell would make of text such as `"tmp_{a,b}"`. */
export function bracedNamesIn(text: string): string[] | undefined {
  const [, before, choices, after] = BRACES.exec(text) ?? [];
  return choices?.split(/, ?/).map((choice) => before + choice + after);
}
