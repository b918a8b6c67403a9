import { expression } from "../../language/declare.js";
import { text } from "../../language/types.js";
import { capitalize, swapCase, titleCase } from "../../values/strings/case.js";

export const strLower = expression({
  name: "str_lower",
  summary: "The text in lower case.",
  params: { value: text },
  returns: "text",
  examples: [{ code: 'str_lower(v("level"))', record: { level: "WARN" }, gives: "warn" }],
  run: ({ value }) => value.toLowerCase(),
});

export const strUpper = expression({
  name: "str_upper",
  summary: "The text in upper case.",
  params: { value: text },
  returns: "text",
  examples: [{ code: 'str_upper("straße")', gives: "STRASSE" }],
  run: ({ value }) => value.toUpperCase(),
});

export const strTitle = expression({
  name: "str_title",
  summary: "Starts each run of letters with a capital, and puts the rest in lower case.",
  params: { value: text },
  returns: "text",
  examples: [{ code: 'str_title("x-forwarded-FOR")', gives: "X-Forwarded-For" }],
  run: ({ value }) => titleCase(value),
});

export const strCapitalize = expression({
  name: "str_capitalize",
  summary: "Makes the first character a capital, and puts the rest in lower case.",
  params: { value: text },
  returns: "text",
  examples: [{ code: 'str_capitalize("disk FULL")', gives: "Disk full" }],
  run: ({ value }) => capitalize(value),
});

export const strSwapcase = expression({
  name: "str_swapcase",
  summary: "Turns upper case into lower, and lower into upper.",
  params: { value: text },
  returns: "text",
  examples: [{ code: 'str_swapcase("cAPS lOCK")', gives: "Caps Lock" }],
  run: ({ value }) => swapCase(value),
});
