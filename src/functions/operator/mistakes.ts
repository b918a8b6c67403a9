import { warnOfSwap } from "../../language/checks/argument-order.js";
import type { Argument, CheckedCall, Checker, Test } from "../../language/checks/behaviour.js";
import { quoted } from "../../language/checks/quoting.js";
import { KIND_NAMES } from "../../language/checks/values.js";
import type { Comparison } from "../../language/syntax/tree.js";

const NUMBER = /^-?\d+(?:\.\d+)?$/;
const SEVERITY = /^(?:trace|debug|info|notice|warn(?:ing)?|error|critical|fatal)$/i;

/** What `field == "text"`, or `!=`, says of the field. */
export function equalityOf(operator: Comparison, left: Argument, right: Argument): Test | undefined {
  const [read, other] = left.field === undefined ? [right, left] : [left, right];
  // With a default, or a second field, the text may come from elsewhere.
  if ((operator !== "==" && operator !== "!=") || read.field === undefined || read.parts.length > 1) return undefined;
  if (typeof other.constant !== "string") return undefined;
  const test = { kind: "equals", field: read.field, text: other.constant } as const;
  return operator === "==" ? test : { kind: "not", operands: [test] };
}

/** `readsNumbers` is for a dialect that takes text which holds a number for that number. */
export function checkComparison(
  operator: Comparison,
  left: Argument,
  right: Argument,
  checker: Checker,
  call: CheckedCall,
  readsNumbers = false,
): void {
  if (left.constant !== undefined && right.constant !== undefined) return;
  const [varying, other] =
    left.constant !== undefined || (right.kind === "text" && left.kind !== "text" && right.field)
      ? [right, left]
      : [left, right];
  const isOrder = operator !== "==" && operator !== "!=";
  if (!varying.kind || !other.kind) return;
  if (varying.kind === other.kind) {
    if (varying.kind !== "text") return;
    return isOrder
      ? void (readsNumbers || checkTextOrder([varying, other], checker))
      : checkEqualText(operator, varying, other, checker);
  }
  const kinds = new Set([varying.kind, other.kind]);
  if (kinds.has("number") && (kinds.has("bool") || (readsNumbers && kinds.has("text")))) return;
  if (readsNumbers && isOrder) return;

  const outcome = isOrder ? "fails every record" : `is always ${operator === "!="}`;
  const subject = varying.field === undefined ? KIND_NAMES[varying.kind] : "a field is read as text, which";
  const message = `${subject} ${isOrder ? "cannot be ordered against" : "never equals"} ${KIND_NAMES[other.kind]}, so this ${outcome}`;
  const [source, otherSource] = [checker.source(varying), checker.source(other)];
  const warn = (about: Argument, write: string) => checker.warn("mixedKinds", about, message, { write });
  if (varying.kind === "text" && other.kind === "number") {
    const search = isOrder && varying === left ? asSearch(operator, left, right, checker) : undefined;
    if (search) {
      const hint = `write ${search}, which is false where the field is missing; ct_float(${source}) makes a number of it, or fails`;
      return checker.warn("mixedKinds", varying, message, { hint, write: search, over: call });
    }
    return isOrder || other.constant === undefined || other.call
      ? warn(varying, `ct_float(${source})`)
      : warn(other, `"${otherSource}"`);
  }
  if (varying.kind === "text" && other.kind === "bool" && !other.call)
    return warn(other, `"${otherSource.toLowerCase()}"`);
  if (varying.kind === "text" && other.kind === "time") return warn(varying, `dt_parse(${source})`);
  if (varying.kind === "time" && other.kind === "text") return warn(other, `dt_parse(${otherSource})`);
  if (varying.kind === "number" && NUMBER.test(other.text ?? "")) return warn(other, other.text!);
  if (varying.kind === "bool" && /^(?:true|false)$/i.test(other.text ?? ""))
    return warn(other, /^t/i.test(other.text!) ? "True" : "False");
  const hint =
    other.kind === "list" ? `to ask for one of several, write op_in(${otherSource}, ${source})` : "convert one side";
  checker.warn("mixedKinds", varying, message, hint);
}

/** The comparison of a field with a number as a query, if a query can spell both. */
function asSearch(operator: Comparison, read: Argument, bound: Argument, checker: Checker): string | undefined {
  const number = checker.source(bound);
  const isPlain = /^[\w.]+$/.test(read.field ?? "") && read.parts.length === 1 && NUMBER.test(number);
  return isPlain ? `e_search("${read.field} ${operator} ${number}")` : undefined;
}

/** For values that are put in order. */
export function checkTextOrder(values: readonly Argument[], checker: Checker): void {
  const read = values.find(({ kind, constant }) => kind === "text" && constant === undefined);
  if (!read) return;
  const write = `ct_float(${checker.source(read)})`;
  if (values.some(({ kind }) => kind === "number")) {
    return checker.warn("mixedKinds", read, "text cannot be ordered against a number, so this fails every record", {
      write,
    });
  }
  const level = values.find(({ text = "" }) => SEVERITY.test(text));
  if (level) {
    const message = "levels are ordered as text, in which error comes before info and warn";
    return checker.warn(
      "textOrder",
      level,
      message,
      `list the levels: op_in([${checker.source(level)}, …], ${checker.source(read)})`,
    );
  }
  // Dates, times and years, which have one width, are in order as text too.
  const number = values.find(
    ({ text = "" }) => NUMBER.test(text) && !/^(?:0\d|(?:19|20)\d\d(?:\d{4}|\d{10})$)/.test(text),
  );
  if (!number && !values.some((value) => checker.readsNumber(value))) return;
  const message = 'these are ordered as text, in which "9" comes after "10"';
  const inOrder = values.toSorted((one, other) => one.span.start - other.span.start);
  const converted = inOrder.map((value, position) => {
    const gap = { start: inOrder[position - 1]?.span.end ?? value.span.start, end: value.span.start };
    return (
      checker.source({ span: gap }) +
      (NUMBER.test(value.text ?? "") ? value.text! : `ct_float(${checker.source(value)})`)
    );
  });
  const span = { start: inOrder[0]!.span.start, end: inOrder.at(-1)!.span.end };
  checker.warn("textOrder", { span }, message, { write: converted.join("") });
}

const CASE_CHANGES: Readonly<Record<string, (text: string) => string>> = {
  str_lower: (text) => text.toLowerCase(),
  str_upper: (text) => text.toUpperCase(),
};

function checkEqualText(operator: Comparison, varying: Argument, other: Argument, checker: Checker): void {
  const { text } = other;
  if (text === undefined || other.constant === undefined) return;
  const changed = CASE_CHANGES[varying.call?.behaviour.name ?? ""]?.(text) ?? text;
  if (changed !== text) {
    const message = `after ${varying.call!.declaration.name} no text has this letter case, so this is always ${operator === "!="}`;
    checker.warn("constantCondition", other, message, { write: quoted(changed) });
  } else if (/^[\w/ .:-]+\*$|^\*[\w/ .:-]+\*?$|^%[\w/ .-]+%$|\w\.\*|^\^\w|^[a-z]+(?:\|[a-z]+)+$/i.test(text)) {
    const message = `${operator} compares with this very text, which is not read as a pattern`;
    checker.warn("patternAsText", other, message, `use regex_match(${checker.source(varying)}, …)`);
  }
}

export function checkMembership(container: Argument, element: Argument, checker: Checker): void {
  if (container.constant !== undefined && element.constant !== undefined) return;
  if (element.kind === "list" && container.kind === "text") {
    return warnOfSwap(container, element, "the container comes first, and a list cannot be a part of text", checker);
  }
  if (element.field !== undefined && /^[\w/.-]+$/.test(container.text ?? "")) {
    return warnOfSwap(
      container,
      element,
      `the container comes first, so this asks whether the field is a part of ${quoted(container.text!)}`,
      checker,
    );
  }
  if (container.kind === "dict") checkKeys(container, element, checker);
  if (container.kind !== "list" || container.call) return;
  checkItems(container.parts, element, checker);
  for (const item of container.parts) {
    const instead = /^[\d.]{7,}\/\d\d?$/.test(item.text ?? "")
      ? "ip_cidrmatch"
      : /^[\w/.-]+\*$|^\*[\w/.-]+$/.test(item.text ?? "") && "regex_match";
    if (instead) return checker.warn("patternAsText", item, "an item is compared as this very text", `use ${instead}`);
  }
}

export function checkKeys(dict: Argument, wanted: Argument, checker: Checker): void {
  if (!dict.call)
    checkItems(
      dict.parts.filter((_, position) => position % 2 === 0),
      wanted,
      checker,
    );
}

function checkItems(items: readonly Argument[], wanted: Argument, checker: Checker): void {
  const isOther = ({ kind }: Argument) => kind === (wanted.kind === "text" ? "number" : "text");
  if ((wanted.kind !== "text" && wanted.kind !== "number") || wanted.constant !== undefined) return;
  if (items.length === 0 || !items.every(isOther)) return;
  const message = `${KIND_NAMES[wanted.kind]} never equals ${KIND_NAMES[items[0]!.kind!]}, so it is never found among these`;
  checker.warn("mixedKinds", wanted, message, {
    write: `${wanted.kind === "text" ? "ct_int" : "ct_str"}(${checker.source(wanted)})`,
  });
}

/** `op_slice(text, -4)` looks like Python's `text[-4:]`, and is `text[:-4]`. */
export function checkSlice(start: Argument, checker: Checker, call: CheckedCall): void {
  if (call.given.length !== 2 || typeof start.constant !== "number" || start.constant >= 0) return;
  if (/=\s*$/.test(checker.source({ span: { start: call.span.start, end: start.span.start } }))) return;
  const message = `a lone bound is the end, so this gives all but the last ${-start.constant}`;
  const write = `${start.constant}, None`;
  checker.warn("swappedArguments", start, message, {
    hint: `write ${write} for those, or end=${start.constant}`,
    write,
  });
}
