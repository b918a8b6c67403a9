import { Ascii } from "../../kernel/ascii.js";
import { RuleError } from "../../runtime/errors.js";
import type { Dict, DictKey, Value } from "../../values/value.js";
import { parseIPv6 } from "../ip/address.js";

const SCHEME = /^[a-z][a-z\d+.-]*:/i;
const TABS_AND_BREAKS = /[\t\r\n]/g;
const END_OF_NETLOC = /[/?#]|$/;
const FUTURE_ADDRESS = /^v[\da-fA-F]+\.[^]/;
const NON_ASCII = /[\x80-\uffff]/;
const SCHEMES_WITH_PARAMS = new Set([
  "",
  "ftp",
  "hdl",
  "http",
  "https",
  "imap",
  "mms",
  "prospero",
  "rtsp",
  "rtsps",
  "rtspu",
  "sftp",
  "shttp",
  "sip",
  "sips",
  "tel",
]);

/** Python's `urlparse`, which unlike `URL` normalises nothing. Its errors never quote the URL: it may hold a password. */
export function splitUrl(url: string, defaultScheme: string, allowsFragment: boolean): Dict {
  let rest = trimStart(url).replace(TABS_AND_BREAKS, "");
  let scheme: string;
  if (SCHEME.test(rest)) {
    [scheme, rest] = cutAt(rest, rest.indexOf(":"));
    scheme = scheme.toLowerCase();
  } else {
    scheme = trimEnd(trimStart(defaultScheme)).replace(TABS_AND_BREAKS, "");
  }

  let netloc = "";
  if (rest.startsWith("//")) {
    const end = rest.slice(2).search(END_OF_NETLOC) + 2;
    netloc = rest.slice(2, end);
    rest = rest.slice(end);
    checkNetloc(netloc);
  }

  const [resource, fragment] = cutAt(rest, allowsFragment ? rest.indexOf("#") : -1);
  const [target, query] = cutAt(resource, resource.indexOf("?"));
  const semicolon = SCHEMES_WITH_PARAMS.has(scheme) ? target.indexOf(";", target.lastIndexOf("/")) : -1;
  const [path, params] = cutAt(target, semicolon);
  return new Map<DictKey, Value>()
    .set("scheme", scheme)
    .set("netloc", netloc)
    .set("path", path)
    .set("params", params)
    .set("query", query)
    .set("fragment", fragment);
}

function checkNetloc(netloc: string): void {
  const opening = netloc.indexOf("[");
  if ((opening !== -1) !== netloc.includes("]")) throw new RuleError("the URL's host has an unmatched bracket");
  if (opening !== -1) {
    const host = netloc.slice(opening + 1).split("]", 1)[0]!;
    if (!FUTURE_ADDRESS.test(host) && parseIPv6(host) === undefined)
      throw new RuleError("the URL's host is in brackets, but is no IPv6 address");
  }
  if (NON_ASCII.test(netloc) && /[/?#@:]/.test(netloc.replace(/[@:]/g, "").normalize("NFKC")))
    throw new RuleError("the URL's host has a character that Unicode normalises to a delimiter");
}

/** What stands before and after the character at `position`; for -1, all and nothing. */
function cutAt(text: string, position: number): [string, string] {
  return position === -1 ? [text, ""] : [text.slice(0, position), text.slice(position + 1)];
}

/** Drops spaces and control characters. */
function trimStart(text: string): string {
  let start = 0;
  while (start < text.length && text.charCodeAt(start) <= Ascii.Space) start++;
  return text.slice(start);
}

function trimEnd(text: string): string {
  let end = text.length;
  while (end > 0 && text.charCodeAt(end - 1) <= Ascii.Space) end--;
  return text.slice(0, end);
}
