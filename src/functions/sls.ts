import { createRequire } from "node:module";
import type { Declaration, Family } from "../language/declaration.js";
import { cached } from "../runtime/cache.js";
import { Float, type Value } from "../values/value.js";

const require = createRequire(import.meta.url);

/**
 * The folders of Alibaba Cloud SLS's functions, in the order of the reference, each with the names that it is likely
 * to have. Loading them all would double the start-up time, so a program loads those that it calls.
 */
const FOLDERS = Object.entries({
  fields: /^(v|e_(set|has|not_has|rename|\w+_fields))$/,
  nested: /^e_(\w+_paths?|move|(un)?flatten|compact)$/,
  flow: /^e_(if|if_else|switch|compose|drop|keep|sample|c?output)$/,
  search: /^e_(search$|match)/,
  regex: /regex|^grok|^e_anchor/,
  events: /^e_(split|to_metric)/,
  structured: /json/,
  delimited: /^e_(kv|.sv|syslog)/,
  "log-formats": /^e_parse$/,
  mapping: /^(e_\w*(dict|table|cidr)_map|tab_|res_local)/,
  stores: /^(e_\w+_map|res_|geo_)/,
  redaction: /^e_redact$/,
  encoding: /^(?!url_).*(coding|compress|crypt)$/,
  ip: /^ip|2ip$/,
  url: /^url_/,
  "user-agent": /^ua_/,
  operator: /^op_/,
  conversion: /^(ct_|bin2)/,
  string: /^str_/,
  arithmetic: /^(op|mat)_/,
  list: /^lst_/,
  dictionary: /^dct_/,
  datetime: /^dt_/,
  "sql-time": /date|time|now/,
});

export function slsFamilies(): Family[] {
  return FOLDERS.map(([folder]) => load(folder));
}

/** Looks only where the name is likely to be. */
export function likelySlsFunction(name: string): Declaration | undefined {
  for (const [folder, likelyNames] of FOLDERS) {
    const declaration = likelyNames.test(name) && load(folder).functions.find((known) => known.name === name);
    if (declaration) return declaration;
  }
  return undefined;
}

/** Compiling is synchronous, so this cannot be an `import()`. */
const load = cached((folder) => (require(`./${folder}/index.js`) as { family: Family }).family);

export const CONSTANTS = new Map<string, Value>([
  ["True", true],
  ["False", false],
  ["None", null],
  ["true", true],
  ["false", false],
  ["null", null],
  ["F_TIME", "__time__"],
  ["F_TAGS", "__tag__:.+"],
  ["F_META", "__tag__:.+|__topic__|__source__"],
  ["F_PACK_META", "__pack_meta__|__tag__:__pack_id__"],
  ["F_RECEIVE_TIME", "__tag__:__receive_time__"],
  ["MATH_PI", new Float(Math.PI)],
  ["MATH_E", new Float(Math.E)],
  // As the vendor's manual prints it.
  ["MATCH_E", new Float(Math.E)],
]);
