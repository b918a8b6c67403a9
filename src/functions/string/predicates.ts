import type { Declaration } from "../../language/declaration.js";
import { expression } from "../../language/declare.js";
import { text } from "../../language/types.js";
import { isAscii } from "../../values/code-points.js";
import * as classes from "../../values/strings/classes.js";

function predicate(name: string, test: (text: string) => boolean, claim: string, yes: string, no: string): Declaration {
  return expression({
    name,
    summary: `Whether the text ${claim}.`,
    params: { value: text },
    returns: "bool",
    examples: [
      { code: `${name}("${yes}")`, gives: "true" },
      { code: `${name}("${no}")`, gives: "false" },
    ],
    run: ({ value }) => test(value),
  });
}

export const predicates = [
  predicate("str_isalnum", classes.isAlphanumeric, "is one or more letters and numerals", "node7", "node-7"),
  predicate("str_isalpha", classes.isAlphabetic, "is one or more letters, of any script", "Zürich", "k8s"),
  predicate("str_isascii", isAscii, "has no character outside ASCII", "", "Zürich"),
  predicate("str_isdecimal", classes.isDecimal, "is one or more decimal digits, of any script", "404", "-1"),
  predicate("str_isdigit", classes.isDigit, "is one or more digits, raised and circled ones included", "10²", "0.5"),
  predicate("str_isidentifier", classes.isIdentifier, "could be a name in Python", "trace_id", "trace-id"),
  predicate("str_islower", classes.isLower, "has letters with a case, all in lower case", "http/2", "503"),
  predicate("str_isnumeric", classes.isNumeric, "is one or more numerals of any kind", "三½", "1e3"),
  predicate("str_isprintable", classes.isPrintable, "has nothing invisible but spaces", "a b", String.raw`\x1b[0m`),
  predicate("str_isspace", classes.isSpace, "is one or more characters of white space", String.raw` \r\n`, ""),
  predicate("str_istitle", classes.isTitle, "has words, each with one capital at its start", "Not Found", "Not found"),
  predicate("str_isupper", classes.isUpper, "has letters with a case, all in upper case", "HTTP/2", "Get"),
];
