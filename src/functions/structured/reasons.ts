// Why JSON gives no field, or fewer than it has keys.
import { BREAKS_NAME_RULE, miss, type Reason, skippedKey, wrongForm } from "../../language/reasons.js";
import type { Key } from "../../record/key.js";
import { excerpt } from "../../runtime/errors.js";
import type { Query } from "../../values/jmespath/index.js";
import { tryParseJson } from "../../values/json/parse.js";
import { Span } from "../../values/span.js";
import type { Value } from "../../values/value.js";
import { Expander, type Expansion } from "./expansion/expander.js";
import { tryQuery } from "./jmespath.js";

/** What `use` says of the field's JSON, or of the part that `query` picks; else why there is none. */
export function aboutJson(key: Key, text: string, query: Query | null, use: (found: Value) => Reason[]): Reason[] {
  const document = tryParseJson(text);
  if (document === undefined) return [wrongForm("JSON", key, text)];
  const found = query ? (tryQuery(query, Span.of(text)) ?? null) : document;
  return query && found === null
    ? [miss(`no match: jmes finds nothing in the field ${excerpt(key.name)}`)]
    : use(found);
}

export function aboutLeaves(document: Value, expansion: Expansion): Reason[] {
  const skipped: Reason[] = [];
  const onSkip = (name: string, option?: string) =>
    void skipped.push(skippedKey(name, option === undefined ? BREAKS_NAME_RULE : `${option} leaves it out`));
  const expander = new Expander({ ...expansion, onSkip });
  expander.findInValue(document);
  return skipped.length > 0 || expander.hasFoundAny
    ? skipped
    : [miss("no match: the JSON is empty, or holds only nulls")];
}
