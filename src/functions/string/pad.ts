import { expression } from "../../language/declare.js";
import { optional } from "../../language/parameter.js";
import { index, text } from "../../language/types.js";
import { center, expandTabs, padEnd, padStart, zeroFill } from "../../values/strings/pad.js";
import { character } from "./types.js";

const padding = { value: text, width: index, fillchar: optional(character, " ") };

export const strCenter = expression({
  name: "str_center",
  summary: "Pads text on both sides to a width.",
  params: padding,
  examples: [{ code: 'str_center("boot", 8, "=")', gives: "==boot==" }],
  run: ({ value, width, fillchar }) => center(value, width, fillchar),
});

export const strLjust = expression({
  name: "str_ljust",
  summary: "Pads text on the right to a width.",
  params: padding,
  examples: [{ code: 'str_ljust("4111", 8, "*")', gives: "4111****" }],
  run: ({ value, width, fillchar }) => padEnd(value, width, fillchar),
});

export const strRjust = expression({
  name: "str_rjust",
  summary: "Pads text on the left to a width.",
  params: padding,
  examples: [{ code: 'str_rjust("0042", 8, "*")', gives: "****0042" }],
  run: ({ value, width, fillchar }) => padStart(value, width, fillchar),
});

export const strZfill = expression({
  name: "str_zfill",
  summary: "Pads text on the left with zeros, after any sign.",
  params: { value: text, width: index },
  returns: "text",
  examples: [{ code: 'str_zfill("+800", 5)', gives: "+0800" }],
  run: ({ value, width }) => zeroFill(value, width),
});

export const strExpandtabs = expression({
  name: "str_expandtabs",
  summary: "Replaces each tab by spaces up to the next tab stop.",
  params: { value: text, tabsize: optional(index, 8) },
  returns: "text",
  examples: [{ code: String.raw`str_expandtabs("id\tname", 4)`, gives: "id  name" }],
  run: ({ value, tabsize }) => expandTabs(value, tabsize),
});
