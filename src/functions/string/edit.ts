import { expression } from "../../language/declare.js";
import { optional, type Parameter, perRecord } from "../../language/parameter.js";
import { flag, index, text } from "../../language/types.js";
import { compareText } from "../../values/compare.js";
import {
  type CharacterSet,
  characterSet,
  replace,
  strip,
  stripEnd,
  stripStart,
  translator,
} from "../../values/strings/edit.js";
import { toTextOrNull } from "../../values/text.js";
import { checkCharacters, checkPlainText, checkRanges } from "./mistakes.js";
import { aboutPart } from "./reasons.js";

const chars: Parameter<CharacterSet> = {
  type: "text",
  default: null,
  convert: (value) => characterSet(toTextOrNull(value)),
};

export const strStrip = expression({
  name: "str_strip",
  summary: "Takes white space, or any of `chars`, off both ends.",
  params: { value: text, chars },
  returns: "text",
  check: checkCharacters,
  examples: [{ code: 'str_strip("[main]", "[]")', gives: "main" }],
  run: ({ value, chars }) => strip(value, chars),
});

export const strLstrip = expression({
  name: "str_lstrip",
  summary: "Takes white space, or any of `chars`, off the start.",
  params: { value: text, chars },
  returns: "text",
  check: checkCharacters,
  examples: [{ code: 'str_lstrip("00420", "0")', gives: "420" }],
  run: ({ value, chars }) => stripStart(value, chars),
});

export const strRstrip = expression({
  name: "str_rstrip",
  summary: "Takes white space, or any of `chars`, off the end.",
  params: { value: text, chars },
  returns: "text",
  check: checkCharacters,
  examples: [{ code: String.raw`str_rstrip("done \r\n")`, gives: "done" }],
  run: ({ value, chars }) => stripEnd(value, chars),
});

export const strReplace = expression({
  name: "str_replace",
  summary: "Replaces each `old`, or the first `count` of them, by `new`. Neither is a pattern.",
  params: { value: text, old: text, new: optional(text, ""), count: optional(index, -1) },
  returns: "text",
  check: ({ old }, checker, call) => checkPlainText(old, "regex_replace", checker, call),
  examples: [{ code: 'str_replace("app.kubernetes.io", ".", "_")', gives: "app_kubernetes_io" }],
  remarks: ({ value, old }) => aboutPart("str_replace", value, old),
  run: ({ value, old, new: replacement, count }) => replace(value, old, replacement, count),
});

export const strTranslate = expression({
  name: "str_translate",
  summary: "Replaces each of `from_chars` by the character at the same position in `to_chars`.",
  params: { value: perRecord(text), from_chars: text, to_chars: text },
  returns: "text",
  check: checkRanges,
  examples: [{ code: 'str_translate("a+b/c", "+/", "-_")', gives: "a-b_c" }],
  prepare({ from_chars, to_chars }) {
    const translate = translator(from_chars, to_chars);
    return ({ value }) => translate(value);
  },
});

export const strSort = expression({
  name: "str_sort",
  summary: "The characters in the order of their code points.",
  params: { value: text, reverse: optional(flag, false) },
  returns: "text",
  examples: [{ code: 'str_sort("xrw")', gives: "rwx" }],
  run({ value, reverse }) {
    const characters = [...value].sort(compareText);
    return (reverse ? characters.reverse() : characters).join("");
  },
});

export const strReverse = expression({
  name: "str_reverse",
  summary: "The characters backwards.",
  params: { value: text },
  returns: "text",
  examples: [{ code: 'str_reverse("gol")', gives: "log" }],
  run: ({ value }) => [...value].reverse().join(""),
});
