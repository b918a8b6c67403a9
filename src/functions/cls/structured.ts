import { alias } from "../../language/alias.js";
import type { Family } from "../../language/declaration.js";
import { expression } from "../../language/declare.js";
import { perRecord } from "../../language/parameter.js";
import { anything, fieldName, text } from "../../language/types.js";
import { excerpt, RuleError } from "../../runtime/errors.js";
import { checkValueSize } from "../../runtime/limits.js";
import { toText } from "../../values/text.js";
import { isDict, type Value } from "../../values/value.js";
import { eJson } from "../structured/e-json.js";
import { jmespath } from "../structured/jmespath.js";
import { documentOf, jsonSelect } from "../structured/json.js";
import { xmlParser } from "../structured/xml.js";
import { extJson } from "./ext-json.js";
import { jsonAdd, jsonEdit } from "./json-edits.js";

const ifJson = expression({
  name: "if_json",
  summary: "Whether the text is JSON.",
  params: { data: anything },
  returns: "bool",
  examples: [{ code: 'if_json("{oops")', gives: "false" }],
  run: ({ data }) => documentOf(data, false) !== undefined,
});

const xmlToJson = expression({
  name: "xml_to_json",
  summary: "Reads what the root element of XML holds, as SLS's `xml_to_json` does.",
  params: { data: perRecord(text) },
  examples: [{ code: 'xml_to_json("<order><item>pen</item></order>")', gives: '{"item": "pen"}' }],
  prepare() {
    const parseXml = xmlParser();
    return ({ data }) => [...parseXml(data).values()][0] ?? null;
  },
});

const jsonToXml = expression({
  name: "json_to_xml",
  summary: "Writes a JSON object as XML under the root `ObjectNode`, or a list as `item`s under `ArrayNode`.",
  details: "A list repeats its element. A key that cannot name an element fails the record.",
  params: { data: anything },
  returns: "text",
  examples: [
    { code: 'json_to_xml({"tag": ["a&b", None]})', gives: "<ObjectNode><tag>a&amp;b</tag><tag/></ObjectNode>" },
  ],
  run({ data }) {
    const document = documentOf(data, true) ?? null;
    return Array.isArray(document) ? toXml("ArrayNode", new Map([["item", document]])) : toXml("ObjectNode", document);
  },
});

const XML_NAME = /^[\p{L}_][\p{L}\p{M}\p{N}_.:-]*$/u;

function toXml(name: string, value: Value): string {
  if (!XML_NAME.test(name)) throw new RuleError(`${excerpt(name)} cannot name an XML element`);
  if (value === null) return `<${name}/>`;
  if (Array.isArray(value)) return toElements(value.map((item) => [name, item]));
  const content = isDict(value)
    ? toElements(value)
    : toText(value).replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
  return `<${name}>${content}</${name}>`;
}

function toElements(members: Iterable<readonly [unknown, Value]>): string {
  let xml = "";
  for (const [name, member] of members) {
    xml += toXml(String(name), member);
    checkValueSize(xml.length);
  }
  return xml;
}

export const structured: Family = {
  name: "JSON and XML",
  functions: [
    extJson,
    alias(eJson, {
      name: "ext_json_jmes",
      summary: "Writes the result of a JMESPath query on a field's JSON to one field.",
      details: 'A null result writes nothing, or `""` with `ignore_null=False`.',
      params: {
        field: "key",
        jmes: { is: "jmes", as: jmespath },
        output: { is: "output", as: fieldName },
        ignore_null: "jmes_ignore_none",
        mode: { is: "mode", default: "overwrite" },
      },
      examples: [
        {
          code: 'ext_json_jmes("hops", "max(@)", "worst")',
          record: { hops: [4, 31] },
          gives: { hops: [4, 31], worst: "31" },
        },
      ],
    }),
    alias(jsonSelect, {
      params: { data: "value", jmes: "jmes" },
      examples: [{ code: 'json_select(v("log"), "user.id")', record: { log: '{"user": {"id": 7}}' }, gives: "7" }],
    }),
    jsonAdd,
    jsonEdit,
    ifJson,
    xmlToJson,
    jsonToXml,
  ],
};
