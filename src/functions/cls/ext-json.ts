import { operation } from "../../language/declare.js";
import { optional, type Settings, unlessEmpty } from "../../language/parameter.js";
import { explainField, wrongForm } from "../../language/reasons.js";
import { choiceOf, fieldName, flag, fromText, regex, text } from "../../language/types.js";
import { MODES } from "../../record/mode.js";
import { quoteJson } from "../../values/json/format.js";
import { tryParseJson } from "../../values/json/parse.js";
import { compilePattern } from "../../values/regex/pattern.js";
import { Span } from "../../values/span.js";
import { eJson } from "../structured/e-json.js";
import { Expander, type Expansion } from "../structured/expansion/expander.js";
import { leafTemplate, type Template } from "../structured/expansion/template.js";
import { aboutJson, aboutLeaves } from "../structured/reasons.js";

/** For `include_node`, in place of the name rule, which is SLS's own. */
export const ANY_NAME = "(?s).+";

const OPENS_OBJECT = /^\s*\{/;
const OPENS_CONTAINER = /^\s*[{[]/;
const HAS_ESCAPED_QUOTES = /^[\s{[]+\\"/;

const fullName = leafTemplate("full");
const formats = choiceOf<Template>({ simple: leafTemplate("simple"), full: (parts) => parts.sep + fullName(parts)! });
const elementName: Template = ({ current, index }) => `${current}_${index}`;

const params = {
  field: fieldName,
  prefix: optional(text, ""),
  suffix: optional(text, ""),
  format: optional(formats, "simple"),
  sep: optional(text, "#"),
  depth: eJson.params.depth,
  expand_array: optional(flag, false),
  include_node: unlessEmpty(regex),
  exclude_node: unlessEmpty(regex),
  include_path: unlessEmpty(regex),
  exclude_path: unlessEmpty(regex),
  retain: optional(fromText("escapes with commas", parseRetained), ""),
  escape: optional(flag, true),
};

export const extJson = operation({
  name: "ext_json",
  summary: "Writes the leaves of a field's JSON object as fields, over any that exist.",
  details:
    '`format="full"` names a leaf `#field#parent#key`. A list stays whole, unless `expand_array=True` names its ' +
    "elements `key_0`, `key_1`. The `_node` and `_path` patterns are those of SLS's `e_json`. `retain` lists, with " +
    'commas, escapes to keep as they are written. With `escape=True`, JSON that is itself escaped (`{\\"a\\": 1}`) is read too.',
  params,
  effects: ({ field }) => ({ reads: field, writes: "any" }),
  examples: [
    {
      code: 'ext_json("log", format="full")',
      record: { log: '{"user": {"id": 7}, "tags": [1]}' },
      gives: { log: '{"user": {"id": 7}, "tags": [1]}', "#log#user#id": "7", "#log#tags": "[1]" },
    },
  ],
  explain(settings) {
    const { field, expand_array: opensArrays, escape } = settings;
    return explainField(field, (text) => {
      if (!(opensArrays ? OPENS_CONTAINER : OPENS_OBJECT).test(text)) return [wrongForm("a JSON object", field, text)];
      return aboutJson(field, escape ? unescaped(text) : text, null, (found) =>
        aboutLeaves(found, expansionOf(settings)),
      );
    });
  },
  prepare(settings) {
    const { field, expand_array: opensArrays, retain, escape } = settings;
    const expander = new Expander(expansionOf(settings));
    const opening = opensArrays ? OPENS_CONTAINER : OPENS_OBJECT;
    return (record) => {
      const source = record.text(field);
      if (source === null || !opening.test(source)) return;
      const json = escape ? unescaped(source) : source;
      expander.findInText(json === source ? record.span(field)! : Span.of(json));
      expander.write(record, MODES.overwrite, field, retain);
    };
  },
});

function expansionOf(settings: Settings<typeof params>): Expansion {
  const { field, prefix, suffix, format, sep, depth, expand_array: opensArrays, ...filters } = settings;
  return {
    root: field.name,
    leafName: format,
    elementName,
    prefix,
    suffix,
    sep,
    depth,
    opensArrays,
    repeatsContainers: false,
    includeNode: filters.include_node ?? compilePattern(ANY_NAME),
    excludeNode: filters.exclude_node,
    includePath: filters.include_path,
    excludePath: filters.exclude_path,
  };
}

function unescaped(json: string): string {
  return HAS_ESCAPED_QUOTES.test(json) ? json.replace(/\\(["\\])/g, "$1") : json;
}

/** An item is a character, or the JSON escape for it. Gives the function that writes those escapes back. */
function parseRetained(list: string): ((value: string) => string) | undefined {
  if (list === "") return undefined;
  const retained = new Set(list.split(",").map((item) => tryParseJson(`"${item.replaceAll(" ", "")}"`) ?? item));
  const respell = (character: string) => (retained.has(character) ? quoteJson(character).slice(1, -1) : character);
  return (value) => value.replace(/["\\\p{Cc}]/gu, respell);
}
