import { expression } from "../../language/declare.js";
import { text } from "../../language/types.js";

/** By ECMA-48. No part can match a further escape, so the time is linear. */
const SEQUENCE = new RegExp(
  [
    // Colours and cursor movements, also where the text was cut off inside one.
    String.raw`\x1b\[[0-?]*[ -/]*(?:[@-~]|$)`,
    // The one-character introducer is also a byte of misdecoded UTF-8, so it needs a parameter to count.
    String.raw`\x9b[0-9;?]+[@-~]`,
    // Titles, links and other commands that carry text.
    String.raw`\x1b[\]PX^_][^\x07\x1b\x9c\n]*(?:[\x07\x9c]|\x1b\\)`,
    String.raw`\x1b(?:[ -/]*[0-~])?`,
  ].join("|"),
  "g",
);

export const strStripAnsi = expression({
  name: "str_strip_ansi",
  summary: "Removes a terminal's escape sequences: colours, cursor movements, titles and the targets of links.",
  details: "Tabs, line ends and other control characters stay.",
  isExtension: true,
  params: { value: text },
  returns: "text",
  examples: [
    {
      code: 'str_strip_ansi(v("line"))',
      record: { line: "\x1b[1;31mERROR\x1b[0m disk full" },
      gives: "ERROR disk full",
    },
  ],
  run: ({ value }) => value.replace(SEQUENCE, ""),
});
