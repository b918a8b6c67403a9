import { isDeepStrictEqual } from "node:util";
import t from "tap";
import { parseHcl } from "#dist/config/hcl/parser.js";
import { seeded } from "../support/random.js";

const ROUNDS = 1000 * Number(process.env.FUZZ_ROUNDS ?? 1);
const random = seeded(2);
const { pick, some, below, chance } = random;

const PIECES = [...'ab #/*{}[]=:,"\\\n\t$é😀', "${x}", "<<E", "null", "*/", "//", "\\u", "1e", "-"];
const text = () => some(6, () => pick(PIECES)).join("");
const name = () => pick(["a", "_b", "c-d", "é1", "null", "true"]);
const gap = () => pick(["", " ", "\t", " /* a\n*b */ "]);
const lineEnd = () => pick(["\n", " # a /*\n", ' // "\n', "\n\n"]);
const quote = (text) =>
  JSON.stringify(text).replace(/[é😀]/gu, (it) =>
    chance(0.5) ? it : `\\U${it.codePointAt(0).toString(16).padStart(8, "0")}`,
  );

/** Each of these gives a piece of HCL, and what it means. */
function value(depth) {
  const [string, number, truth] = [text(), (below(2e6) - 1e6) / 8, chance(0.5)];
  const simple = [
    () => [quote(string), string],
    () => [chance(0.5) ? number.toExponential() : number.toFixed(5), String(number)],
    () => [String(truth), String(truth)],
    () => ["null", null],
    () => [`<<END\n${string}\n  END\n`, `${string}\n`],
  ];
  return pick(depth > 3 ? simple : [...simple, () => list(depth), () => map(depth)])();
}

function list(depth) {
  const items = some(3, () => value(depth + 1));
  const written = items.map(([source]) => gap() + source).join(pick([",", `,${lineEnd()}`]));
  return [
    `[${written}${items.length > 0 && chance(0.3) ? "," : ""}${gap()}]`,
    { list: items.map(([, meant]) => meant) },
  ];
}

function map(depth) {
  const entries = some(3, () => {
    const key = chance(0.5) ? name() : text();
    const [source, meant] = value(depth + 1);
    const end = source.endsWith("\n") ? "" : pick([",", lineEnd()]);
    return [
      `${/^[a-z]+$/.test(key) ? key : quote(key)}${gap()}${pick(["=", ":"])}${gap()}${source}${end}`,
      [key, meant],
    ];
  });
  return [`{${entries.map(([source]) => source).join("")}}`, entries.map(([, meant]) => meant)];
}

function body(depth) {
  const entries = some(4, (index) => {
    const key = name() + index;
    if (depth > 2 || chance(0.7)) {
      const [source, meant] = value(depth);
      return [`${key}${gap()}=${gap()}${source}${lineEnd()}`, [key, meant]];
    }
    const blocks = Array.from({ length: 1 + below(2) }, () => [some(2, text), body(depth + 1)]);
    const written = blocks.map(
      ([labels, [source]]) => `${key} ${labels.map(quote).join(" ")} {${lineEnd()}${source}}${lineEnd()}`,
    );
    return [written.join(""), [key, { blocks: blocks.map(([labels, [, meant]]) => [labels, meant]) }]];
  });
  return [entries.map(([source]) => source).join(""), entries.map(([, meant]) => meant)];
}

function meaning(node) {
  if (node.kind === "map") return node.entries.map(({ key, value }) => [key, meaning(value)]);
  if (node.kind === "list") return { list: node.items.map(meaning) };
  if (node.kind === "blocks") return { blocks: node.blocks.map(({ labels, body }) => [labels, meaning(body)]) };
  return node.kind === "null" ? null : node.text;
}

t.test("a document means what it was made from, and its last argument knows its line", async (t) => {
  for (let round = 0; round < ROUNDS; round++) {
    const [source, meant] = body(0);
    const tree = parseHcl(`${source}last = null`, "fuzz.hcl");
    const [found, expected] = [
      [meaning(tree), tree.entries.at(-1).line],
      [[...meant, ["last", null]], source.split("\n").length],
    ];
    if (!isDeepStrictEqual(found, expected)) return t.strictSame(found, expected, source);
  }
  t.pass(`${ROUNDS} documents`);
});

t.test("a damaged document is read, or refused with one of its lines", async (t) => {
  let refused = 0;
  for (let round = 0; round < ROUNDS * 3; round++) {
    const [whole] = body(0);
    const at = below(whole.length + 1);
    const source = whole.slice(0, at) + text() + (chance(0.2) ? "" : whole.slice(at + below(4)));
    try {
      parseHcl(source, "fuzz.hcl");
    } catch (error) {
      const line = error.mistakes?.[0].line;
      if (!(line >= 1 && line <= source.split("\n").length)) return t.fail(error.message, { source });
      refused++;
    }
  }
  t.ok(refused > ROUNDS && refused < ROUNDS * 3, `${refused} of ${ROUNDS * 3} refused`);
});
