// Why JSON gives no field, or fewer than it has keys.
import { BREAKS_NAME_RULE, miss, type Reason, skippedKey, wrongForm } from "../../language/reasons.js";
import type { Key } from "../../record/key.js";
import { excerpt } from "../../runtime/errors.js";
import type { Query } from "../../values/jmespath/index.js";
import { pathOf } from "../../values/jmespath/steps.js";
import { tryParseJson } from "../../values/json/parse.js";
import { Span } from "../../values/span.js";
import { toText } from "../../values/text.js";
import { isDict, type Value } from "../../values/value.js";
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
  const texts = new Map<string, Set<string>>();
  const onLeaf = ({ name }: Key, value: NonNullable<Value>) =>
    void texts.set(name, (texts.get(name) ?? new Set<string>()).add(toText(value)));
  const expander = new Expander({ ...expansion, onSkip, onLeaf });
  expander.findInValue(document);
  if (skipped.length === 0 && !expander.hasFoundAny) return [miss("no match: the JSON is empty, or holds only nulls")];
  const shared = [...texts].filter(([, { size }]) => size > 1).map(([name]) => excerpt(name));
  const lost = (name: string) =>
    miss(`several values get the name ${name}, and only the last is kept; fmt="full" names each by its path`);
  return [...skipped, ...shared.map(lost)];
}

/** For a query that is only a path of keys, and leads nowhere. */
export function aboutPath(document: Value | undefined, query: Query): Reason[] {
  if (document === undefined) return [miss("json_select is given text that is not JSON, and gives its default")];
  const names = pathOf(query) ?? [];
  let value = document;
  for (const [depth, name] of names.entries()) {
    if (Array.isArray(value))
      return [miss(`a list stands before ${excerpt(name)}; [0] takes its first item, and [*] each`)];
    if (!isDict(value)) return [];
    if (depth === 0 && !value.has(name) && value.has(names[1] ?? name))
      return [miss(`the query starts inside the value, so leave out ${excerpt(name)}`)];
    if (!value.has(name)) return [miss(`json_select finds no key ${excerpt(name)}`)];
    value = value.get(name)!;
  }
  return [];
}
