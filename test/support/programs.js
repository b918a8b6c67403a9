// Random programs, and records that give them something to do. They avoid what the latest release got wrong.
import { awkwardMap, awkwardValue } from "./awkward-values.js";
import { damaged, JSON_ALPHABET, jsonText } from "./documents.js";

const MODES = ["fill", "fill-auto", "add", "add-auto", "overwrite", "overwrite-auto"];
const FIELDS = ["a", "b", "c", "json", "pairs", "cells", "line", "outer", "outer.a", "outer.b.c", "名前", "content"];
const TARGETS = [
  ...FIELDS.filter((name) => name !== "json" && name !== "cells"),
  "x",
  "y",
  "new.name",
  "__topic__",
  "__tag__:env",
];
const WORDS = ["a", "b", "x1", "GET", "500", "-1.5", "é", "订单", "😀", "\udce9", "_k", "a.b", "%41", "x".repeat(17)];
const PAIR_MARKS = ["=", "=", "=", " ", " ", '"', "&", ",", ":", "\\", "\t", " = "];
const CELL_MARKS = [",", ",", ",", "|", "\t", " ", '"', '""', ";"];
const PATTERNS = [
  String.raw`(?P<x>\w+)\W+(?P<y>\w+)`,
  String.raw`^(?P<a>\S*) (?P<b>[^"]*)"?(?P<c>.*)$`,
  String.raw`(?P<x>\d+)(?P<y>\.\d+)?`,
  String.raw`(?P<line>[^ ]+) (?P<名前>.)`,
  String.raw`(?i)(?P<x>get|é)(?P<c>.{0,3})`,
];

const quoted = JSON.stringify;
const jumble = (random, marks) => random.some(14, () => random.pick(random.chance(0.5) ? WORDS : marks)).join("");

export function drawRecord(random) {
  if (random.chance(0.05)) return jumble(random, PAIR_MARKS);
  const json = jsonText(random);
  const members = Object.entries({
    ...awkwardMap(random),
    json: random.chance(0.85) ? json : damaged(random, json, JSON_ALPHABET),
    pairs: jumble(random, PAIR_MARKS),
    cells: jumble(random, CELL_MARKS),
    line: jumble(random, [" ", " ", '"', "/", "12"]),
    outer: { a: awkwardValue(random), b: awkwardMap(random, 1) },
  });
  return Object.fromEntries(members.filter(() => random.chance(0.9)));
}

export function drawProgram(random) {
  return [drawOperation(random, 2), ...random.some(4, () => drawOperation(random, 2))].join("\n");
}

function drawValue(random, depth) {
  const read = () => `v(${quoted(random.pick([...FIELDS, "x", "__time__", "__topic__"]))})`;
  const inner = () => drawValue(random, depth - 1);
  if (depth === 0 || random.chance(0.3)) {
    return random.chance(0.8)
      ? read()
      : random.pick(['""', '"é\\"\\n"', "7", "2.0", "None", "True", '[1, {"k": "é"}]']);
  }
  return random.pick([
    () => `v(${quoted(random.pick(FIELDS))}, "b", default="none")`,
    () => `${random.pick(["md5_encoding", "sha1_encoding", "str_upper", "op_len", "ct_str"])}(${inner()})`,
    () => `${random.pick(["json_parse", "ct_int", "url_decoding", "base64_encoding"])}(${inner()})`,
    () => `op_add(${inner()}, ${inner()})`,
    () => `op_slice(${inner()}, ${random.between(-3, 3)})`,
    () => `json_select(${read()}, ${quoted(random.pick(["a", "a.b", "b.a.c", "[0]", "*"]))}, default="-")`,
    () => `regex_replace(${inner()}, r"${random.pick(["\\d+", "(\\w)\\W", "é|😀"])}", r"<\\g<0>>")`,
    () => `op_if(${drawCondition(random)}, ${inner()}, ${inner()})`,
  ])();
}

function drawCondition(random) {
  const field = random.pick(FIELDS);
  const word = random.pick(["a", "GET", "500", "订单", "plain", "x1", "true"]);
  const query = random.pick([`${field}==${word}`, `${field}: ${word}`, `${field}>=1`, word, `${field}: *`]);
  return random.pick([
    `e_search(${quoted(query)})`,
    `e_search(${quoted(`not ${query} or a: [0, 200]`)})`,
    `e_has(${quoted(field)})`,
    `e_match(${quoted(field)}, r"\\w.*", full=${random.pick(["True", "False"])})`,
    `v(${quoted(field)})`,
  ]);
}

function drawOperation(random, depth) {
  const field = () => quoted(random.pick(FIELDS));
  const usually = (name) => (random.chance(0.7) ? quoted(name) : field());
  const target = () => quoted(random.pick(TARGETS));
  const maybe = (...choices) => (random.chance(0.4) ? `, ${random.pick(choices)}` : "");
  const mode = () => maybe(...MODES.map((name) => `mode="${name}"`));
  const inner = () => drawOperation(random, depth - 1);
  const simple = [
    () => `e_set(${target()}, ${drawValue(random, 2)}${maybe(`${target()}, ${drawValue(random, 1)}`)}${mode()})`,
    () => `e_set(${target()}, ${drawValue(random, 1)}${mode()})`,
    () => `e_json(${usually("json")}${maybe('prefix="p_"', 'jmes="a", output="x"')}${mode()})`,
    () => `e_json("json", fmt="${random.pick(["parent", "full", "root"])}"${mode()})`,
    () => `e_kv(${usually("pairs")}${maybe('sep=":"', "escape=True", 'quote="\'"', 'prefix="k_"')}${mode()})`,
    () => `e_kv_delimit(${usually("pairs")}${maybe('pair_sep="&"')}${mode()})`,
    () => `e_csv("cells", "a,x,y"${maybe('sep="|"', "restrict=True", 'quote="\'"', 'sep="é"')}${mode()})`,
    () => `e_regex(${usually("line")}, r'${random.pick(PATTERNS)}'${mode()})`,
    () => `e_regex(${usually("pairs")}, r"(\\w+)=(\\w+)", {r"\\1": r"\\2"}${mode()})`,
    () => `e_regex(${usually("line")}, r"\\d+", ["x", "y"]${mode()})`,
    () => `e_split("cells"${maybe('output="x"', 'sep=";"', "lstrip=False")})`,
    () => `e_split("outer.b"${maybe('output="x"')})`,
    () => `e_rename(${field()}, ${target()}, regex=False)`,
    () => `e_drop_fields(${field()}${maybe("regex=False")})`,
    () => `e_drop_fields(r"[a-c]|n.*")`,
    () => `e_keep_fields(${field()}, ${field()}, ${field()}${maybe("regex=False")})`,
    () => `e_pack_fields("all"${maybe('include="[a-c]"', "drop_packed=False")})`,
    () => `e_dict_map({"plain": "yes", "0": 0, "*": "other"}, ${field()}, ${target()}${mode()})`,
    () => `e_set("__time__", ${random.between(0, 2e9)})`,
    () => `${random.pick(["e_drop", "e_keep"])}(${drawCondition(random)})`,
    () => `${random.pick(["e_output", "e_coutput"])}("route"${maybe('topic="t"', 'tags={"k": "v"}')})`,
  ];
  const nested = [
    () => `e_if(${drawCondition(random)}, ${inner()})`,
    () => `e_if_else(${drawCondition(random)}, ${inner()}, ${inner()})`,
    () => `e_compose(${inner()}, ${inner()})`,
  ];
  return random.pick(depth > 0 ? [...simple, ...nested] : simple)();
}
