import { keepTape, tapeEnd, tapeStart } from "../../kernel/arena.js";
import { kernel } from "../../kernel/kernel.js";
import { Row } from "../../kernel/layout.js";
import { operation } from "../../language/declare.js";
import { optional } from "../../language/parameter.js";
import { checked, flag, fromText, mode, regex, text } from "../../language/types.js";
import { keyOfRow } from "../../record/field-list.js";
import { type Key, keyFromData, keyOf } from "../../record/key.js";
import type { Mode } from "../../record/mode.js";
import type { LogRecord } from "../../record/record.js";
import { RuleError } from "../../runtime/errors.js";
import { asGroup } from "../../values/regex/flags.js";
import { compilePattern, escapePattern, type Pattern } from "../../values/regex/pattern.js";
import { isSpaceCode } from "../../values/strings/classes.js";
import { strip } from "../../values/strings/edit.js";
import { explainDelimitedPairs, explainPairs } from "./reasons.js";
import { fieldNames, quote } from "./types.js";

const KEY_CHARACTERS = String.raw`\w\u0800-\u9fa5.\-`;
/** One character that is no part of a key or a value, and means itself in a pattern. */
const PUNCTUATION = /^[!"#&',/:;<=>@`]$/;

const naming = { prefix: optional(text, ""), suffix: optional(text, ""), mode: mode("fill-auto") };

const separator = checked("regex", (value, context) => {
  const pattern = regex.convert(value, context);
  if (pattern.groupCount > 0) throw new RuleError("the separator must not capture", "write (?:…) for a group");
  return pattern;
});

export const eKv = operation({
  name: "e_kv",
  summary: "Finds `key=value` pairs anywhere in fields, and writes each as a field.",
  details:
    "A bare value is a run of letters, digits and `_ . - % ~`; for others use quotes, or `e_kv_delimit`. " +
    "With `escape=True`, a quote after a backslash does not end a value. " +
    'For a whole line of pairs, `e_parse(field, "logfmt")` keeps every value whole, also a path or an address.',
  params: { keys: fieldNames, sep: optional(separator, "="), quote, escape: optional(flag, false), ...naming },
  effects: ({ keys }) => ({ reads: keys, writes: "any" }),
  examples: [
    {
      code: 'e_kv("line")',
      record: { line: 'paid user=ana note="two items"' },
      gives: { line: 'paid user=ana note="two items"', user: "ana", note: "two items" },
    },
  ],
  explain: ({ keys, sep, quote, escape }) => explainPairs(keys, pairPattern(sep, escapePattern(quote), escape)),
  prepare({ keys, sep, quote, escape, ...naming }) {
    if (PUNCTUATION.test(sep.source) && PUNCTUATION.test(quote) && quote !== sep.source && !escape) {
      return pairCutter(keys, sep.source, quote, naming);
    }
    const pairs = pairPattern(sep, escapePattern(quote), escape);
    const write = pairWriter(naming);
    const unquote = (value: string) => strip(escape ? value.replaceAll(`\\${quote}`, () => quote) : value, isSpaceCode);
    return (record) => {
      for (const key of keys) {
        for (const match of pairs.matches(record.text(key) ?? ""))
          write(record, match[1]!, match[2] ?? unquote(match[3]!));
      }
    };
  },
});

export const eKvDelimit = operation({
  name: "e_kv_delimit",
  summary: "Cuts fields into pieces and each piece into a key and a value, and writes each as a field.",
  details:
    "Each character of `pair_sep` separates pieces, as if it stood in a regular expression's `[…]`. A piece is cut " +
    "at its last `kv_sep`, and skipped if its key or its value is empty. Quotes are not special.",
  params: {
    keys: fieldNames,
    pair_sep: optional(fromText("characters", piecePattern), String.raw`\s`),
    kv_sep: optional(regex, "="),
    ...naming,
  },
  effects: ({ keys }) => ({ reads: keys, writes: "any" }),
  examples: [
    {
      code: 'e_kv_delimit("url", pair_sep="?&")',
      record: { url: "/login?next=/cart/7&lang=de" },
      gives: { url: "/login?next=/cart/7&lang=de", next: "/cart/7", lang: "de" },
    },
  ],
  explain: ({ keys, pair_sep, kv_sep }) => explainDelimitedPairs(keys, pair_sep, kv_sep),
  prepare({ keys, pair_sep: pieces, kv_sep: separator, ...naming }) {
    const write = pairWriter(naming);
    return (record) => {
      for (const key of keys) {
        for (const [piece] of pieces.matches(record.text(key) ?? "")) {
          const cut = separator.matches(piece).at(-1);
          const value = cut && piece.slice(cut.index + cut[0].length);
          if (value) write(record, piece.slice(0, cut.index), value);
        }
      }
    };
  },
});

/** For the usual separators and quotes the kernel finds what `pairPattern` would, and the values stay ranges. */
function pairCutter(keys: readonly Key[], separator: string, quote: string, naming: Naming) {
  const [separatorCode, quoteCode] = [separator.charCodeAt(0), quote.charCodeAt(0)];
  const keepsNames = naming.prefix === "" && naming.suffix === "";
  const write = (record: LogRecord, row: number) => {
    const key = targetOf(keyOfRow(row), naming);
    const { words } = kernel;
    if (key)
      record.writeRange(key, words[row + Row.Kind]!, words[row + Row.Start]!, words[row + Row.End]!, naming.mode);
  };
  return (record: LogRecord): void => {
    for (let index = 0; index < keys.length; index++) {
      const text = record.span(keys[index]!);
      if (!text) continue;
      kernel.call.cutPairs(text.start, text.end, text.kind, separatorCode, quoteCode);
      const size = tapeEnd() - tapeStart();
      const first = keepTape();
      if (keepsNames) record.writeRows(first, first + size, write);
      else for (let row = first; row < first + size; row += Row.Size) write(record, row);
    }
  };
}

/** Captures a key, and a bare or a quoted value. */
function pairPattern(separator: Pattern, quote: string, allowsEscapes: boolean): Pattern {
  // Without the look-behind, a long word that is no key would be read again from each of its letters.
  const key = `(?<![${KEY_CHARACTERS}])([${KEY_CHARACTERS}]+)`;
  const bare = `([${KEY_CHARACTERS}%~]+)`;
  const quoted = allowsEscapes ? String.raw`((?s:.*?))(?<!\\)` : `([^${quote}]*)`;
  return compilePattern(String.raw`${key}\s*${asGroup(separator.source)}\s*(?:${bare}|${quote}${quoted}${quote})`);
}

function piecePattern(separators: string): Pattern {
  if (separators === "") throw new RuleError("expected at least one character");
  return compilePattern(`[^${separators}]+`);
}

interface Naming {
  readonly prefix: string;
  readonly suffix: string;
  readonly mode: Mode;
}

/** Writes a pair whose name came from the data. */
export function pairWriter(naming: Naming) {
  return (record: LogRecord, name: string, value: string): void => {
    const key = targetOf(keyOf(name), naming);
    if (key) record.write(key, value, naming.mode);
  };
}

/** Undefined for a name that does not follow the name rule. */
function targetOf(found: Key, { prefix, suffix }: Naming): Key | undefined {
  if (!found.followsNameRule) return undefined;
  return keyFromData(prefix === "" && suffix === "" ? found : keyOf(prefix + found.name + suffix));
}
