/**
 * What VRL, OTTL, Python, SQL and Logstash call a function of ours. The names are in lower case and without
 * underscores, so `parse_json` and `ParseJSON` are one. Where ours is more than a name, it is shown as a call.
 */
const FOREIGN_NAMES: Readonly<Record<string, string>> = {
  v: "get getfield field value",
  e_set: "set setfield addfield addfields put assign upsert insert mutate add update",
  e_has: "exists has hasfield haskey isset isnotnull",
  e_not_has: "missing isnull isnullish notexists",
  e_drop_fields:
    "del delete deletekey deletekeys deletematchingkeys remove removefield removefields unset dropfield pop",
  e_keep_fields: "keepkeys keepmatchingkeys onlyfields keepfield select project pick",
  e_rename: "rename renamefield renamefields renamekey move",
  'e_set("copy", v("original"))': "copy copyfield",
  e_drop: "drop abort discard exclude reject",
  e_keep: "filter where grep include",
  e_if: "when",
  e_switch: "case",
  e_output: "route emit send forward",
  'e_json("field"), or json_parse for a value': "parsejson jsondecode decodejson fromjson loads mergemaps",
  json_select: "jsonextract jsonextractscalar jsonpath jq",
  "ct_str, which writes a list or a dict as JSON": "encodejson tojson jsonencode dumps",
  e_kv: "parsekeyvalue parsekv keyvalue",
  'e_parse("field", "logfmt")': "parselogfmt logfmt",
  'e_parse("field", "syslog")': "parsesyslog syslog",
  'e_parse("field", "access")': "parseapachelog parsenginxlog parsecommonlog nginx",
  'e_parse("field", "cef")': "parsecef",
  'e_parse("field", "klog")': "parseklog",
  'e_parse("field", "alb")': "parseawsalblog",
  'e_parse("field", "vpc_flow")': "parseawsvpcflowlog",
  e_csv: "parsecsv",
  e_anchor: "dissect",
  e_regex: "parseregex extractpatterns extract rex",
  'e_regex("field", grok("%{WORD:name}"))': "grok parsegrok parsegroks extractgrokpatterns",
  xml_to_json: "parsexml xml",
  e_split: "unnest explode unroll",
  e_flatten: "flatten",
  e_compact: "compact",
  e_redact: "redact mask",
  e_sample: "sample",
  e_table_map: "lookup enrich getenrichmenttablerecord translate",
  regex_match: "match ismatch matches regexplike like rlike test",
  regex_select: "regexpextract regexextract",
  regex_findall: "parseregexall findall regexpextractall",
  regex_replace: "replacepattern replaceallpatterns regexpreplace gsub sub resub",
  'op_in(v("field"), "text")': "contains includes containsvalue",
  op_len: "len length strlen size",
  op_slice: "slice substring substr truncate truncateall left right",
  op_ifnull: "coalesce ifnull nvl default",
  op_if: "iif ifelse",
  str_lower: "downcase convertcase lowercase tolower tolowercase lcase",
  str_upper: "upcase uppercase toupper touppercase ucase",
  str_strip: "trim stripwhitespace",
  str_startswith: "startswith hasprefix",
  str_endswith: "endswith hassuffix",
  'str_join("", …)': "concat",
  str_format: "sprintf printf",
  str_uuid: "uuid uuidv4",
  ct_int: "int toint parseint integer tonumber number",
  ct_float: "float tofloat double parsefloat",
  ct_str: "str string tostring",
  ct_bool: "bool tobool boolean",
  op_div_true: "div divide",
  op_mul: "multiply",
  op_sub: "subtract",
  md5_encoding: "md5 hash",
  sha1_encoding: "sha1",
  'sha1_encoding(value, "SHA256")': "sha2 sha256 sha256encoding sha512",
  hmac_encoding: "hmac",
  base64_encoding: "encodebase64 base64encode b64encode tobase64 base64",
  base64_decoding: "decodebase64 base64decode b64decode frombase64",
  url_encoding: "encodepercent urlencode quote",
  url_decoding: "decodepercent urldecode unquote",
  url_parse: "parseurl url urlparse",
  url_parse_qs: "parsequerystring parseqs",
  ua_parse_all: "parseuseragent useragent",
  geo_parse: "geoip geo",
  ip_cidrmatch: "ipcidrcontains cidrmatch isincidr",
  dt_parse: "parsetimestamp parsetime parsedate time date totimestamp",
  dt_str: "formattimestamp formattime formatdate",
  dt_parsetimestamp: "tounixtimestamp unixseconds unixtimestamp unix",
  dt_fromtimestamp: "fromunixtimestamp",
  'res_local("name"), or "${name}"': "getenvvar getenv env",
  "loglathe run --explain, to see what rules do": "print log debug",
};

const FAMILY_PREFIX = /^(?:e|str|op|ct|dt|mat|lst|dct|regex)_/;

/** Our spellings of what `name` means elsewhere, or here under another prefix, the likeliest first. */
export function equivalentsOf(name: string, known: Iterable<string>): string[] {
  const fold = (word: string) => word.toLowerCase().replaceAll("_", "");
  const [whole, stem] = [fold(name), fold(name.replace(FAMILY_PREFIX, ""))];
  const listed = (word: string) =>
    Object.keys(FOREIGN_NAMES).filter((ours) => FOREIGN_NAMES[ours]!.split(" ").includes(word));
  const names = [...known];
  // A prefix says whether an operation or a value is wanted; a bare `split` is more often the value.
  const stems = names.filter((ours) => fold(ours.replace(FAMILY_PREFIX, "")) === stem);
  const rank = (ours: string) => (ours.startsWith("str_") ? 0 : ours.startsWith("op_") ? 1 : 2);
  return [
    ...names.filter((ours) => fold(ours) === whole),
    ...listed(whole),
    ...listed(stem),
    ...stems.sort((one, other) => rank(one) - rank(other)),
  ];
}
