import type { Family } from "../../language/declaration.js";
import { expression } from "../../language/declare.js";
import { optional } from "../../language/parameter.js";
import { miss } from "../../language/reasons.js";
import { flag, text } from "../../language/types.js";
import { textOrBytes } from "../encoding/parameters.js";
import { charset, errorHandler } from "../string/types.js";
import { quote, unquote } from "./percent.js";
import { parseQuery } from "./query.js";
import { splitUrl } from "./split.js";

const urlEncoding = expression({
  name: "url_encoding",
  summary: "Percent-encodes all but letters, digits and `_.-~`. With `plus`, a space becomes `+`.",
  params: { value: textOrBytes, plus: optional(flag, false) },
  returns: "text",
  examples: [{ code: 'url_encoding("a/b é")', gives: "a%2Fb%20%C3%A9" }],
  run: ({ value, plus }) => quote(value, plus),
});

export const urlDecoding = expression({
  name: "url_decoding",
  summary: "Undoes percent-encoding. With `plus`, `+` becomes a space.",
  params: { value: text, plus: optional(flag, false) },
  returns: "text",
  examples: [{ code: 'url_decoding("caf%C3%A9+100%", plus=True)', gives: "café 100%" }],
  remarks: ({ value, plus }) =>
    !plus && value.includes("+") ? [miss("a + stays, and is a space only with plus=True")] : [],
  run: ({ value, plus }) => unquote(plus ? value.replaceAll("+", " ") : value),
});

const urlParse = expression({
  name: "url_parse",
  summary: "The six parts of a URL, as Python's `urlparse` finds them. Nothing is decoded.",
  params: { url: text, scheme: optional(text, ""), allow_fragments: optional(flag, true) },
  returns: "dict",
  examples: [
    {
      code: 'url_parse("https://shop.test:8443/cart?id=7#top")',
      gives:
        '{"scheme": "https", "netloc": "shop.test:8443", "path": "/cart", "params": "", "query": "id=7", "fragment": "top"}',
    },
  ],
  run: ({ url, scheme, allow_fragments }) => splitUrl(url, scheme, allow_fragments),
});

const urlParseQs = expression({
  name: "url_parse_qs",
  summary: "A query string as a dict: each name's first value, or with `ignore_multi_fields=False` a list of them all.",
  params: {
    url_qs: text,
    keep_blank_values: optional(flag, false),
    strict_parsing: optional(flag, false),
    encoding: optional(charset, "utf-8"),
    errors: optional(errorHandler, "replace"),
    ignore_multi_fields: optional(flag, true),
  },
  returns: "dict",
  examples: [
    { code: 'url_parse_qs("q=red+tea&page=2&page=3&sort=")', gives: '{"q": "red tea", "page": "2"}' },
    { code: 'url_parse_qs("page=2&page=3", ignore_multi_fields=False)', gives: '{"page": ["2", "3"]}' },
  ],
  remarks: ({ url_qs }) =>
    /^[^=&]*\?/.test(url_qs)
      ? [miss("url_parse_qs takes the query alone, so all up to the ? is a part of the first name")]
      : [],
  run: (args) => parseQuery(args.url_qs, args),
});

export const family: Family = { name: "URLs", functions: [urlEncoding, urlDecoding, urlParse, urlParseQs] };
