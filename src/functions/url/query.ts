import type { Charset, ErrorHandler } from "../../values/charset.js";
import { RuleError } from "../../runtime/errors.js";
import type { Dict } from "../../values/value.js";
import { unquote } from "./percent.js";

export interface QueryOptions {
  readonly keep_blank_values: boolean;
  readonly strict_parsing: boolean;
  readonly encoding: Charset;
  readonly errors: ErrorHandler;
  readonly ignore_multi_fields: boolean;
}

/** Python's `parse_qs`; with `ignore_multi_fields`, each name has its first value in place of a list. */
export function parseQuery(query: string, options: QueryOptions): Dict {
  const result = new Map<string, string | string[]>();
  if (query === "") return result;
  for (const [index, pair] of query.replaceAll("+", " ").split("&").entries()) {
    const equals = pair.indexOf("=");
    if (equals === -1 && options.strict_parsing) throw new RuleError(`part ${index + 1} of the query has no "="`);
    const rawValue = equals === -1 ? "" : pair.slice(equals + 1);
    if (pair === "" || (rawValue === "" && !options.keep_blank_values)) continue;
    const name = unquote(equals === -1 ? pair : pair.slice(0, equals), options.encoding, options.errors);
    const value = unquote(rawValue, options.encoding, options.errors);
    const earlier = result.get(name);
    if (earlier === undefined) result.set(name, options.ignore_multi_fields ? value : [value]);
    else if (Array.isArray(earlier)) earlier.push(value);
  }
  return result;
}
