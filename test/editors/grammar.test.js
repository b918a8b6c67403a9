import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import t from "tap";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";
import { DIALECT_NAMES } from "#dist/functions/dialect-names.js";
import { tokenize } from "#dist/language/syntax/tokens.js";
import { vocabularyOf } from "#dist/tools/editing/dialect-vocabulary.js";

const readJson = (path) => JSON.parse(readFileSync(`editors/vscode/${path}`, "utf8"));
const { contributes } = readJson("package.json");

// The tokenizer and the regular expressions that VS Code itself uses.
await oniguruma.loadWASM(readFileSync(createRequire(import.meta.url).resolve("vscode-oniguruma/release/onig.wasm")));
const registry = new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async () => readJson(contributes.grammars[0].path),
});
const grammar = await registry.loadGrammar(contributes.grammars[0].scopeName);

/** The scopes of each character, outermost first, without the language's name. */
function scopesOf(text) {
  let state = textmate.INITIAL;
  return text.split("\n").flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    return Array.from({ length: line.length + 1 }, (_, column) => {
      const { scopes } = tokens.findLast(({ startIndex }) => startIndex <= column);
      return scopes.slice(1).join(" ").replaceAll(".loglathe", "");
    });
  });
}

/** The pieces of the text that the grammar takes for something else than the compiler's tokenizer does. */
function disagreements(text, { commentMarks, constants }) {
  const expected = Array.from(text.split(""), () => /^comment/);
  const tokens = tokenize(text, commentMarks);
  for (const [index, { kind, text, start, end }] of tokens.entries()) {
    const scope = () => {
      if (kind.endsWith("string")) return /^string/;
      if (kind === "number") return /^constant\.numeric/;
      if (kind === "symbol") return /^(keyword\.operator)?$/;
      if (/^(and|or|not|DROP|KEEP)$/.test(text)) return /^keyword/;
      if (tokens[index + 1]?.text === "=") return /^variable\.parameter/;
      return Object.hasOwn(constants, text) ? /^constant\.language/ : /^entity\.name\.function/;
    };
    expected.fill(scope(), start, end);
  }
  const wrong = scopesOf(text).findIndex((scopes, at) => /\S/.test(text[at] ?? "") && !expected[at].test(scopes));
  return wrong === -1 ? [] : [text.slice(wrong)];
}

t.test("the grammar agrees with the compiler on every example and constant", async (t) => {
  const seen = new Set();
  for (const dialect of DIALECT_NAMES) {
    const vocabulary = vocabularyOf(dialect);
    const texts = [...vocabulary.functions.flatMap(({ examples }) => examples), ...Object.keys(vocabulary.constants)];
    const fresh = texts.filter((text) => !seen.has(text) && seen.add(text));
    t.strictSame(
      fresh.flatMap((text) => disagreements(text, vocabulary)),
      [],
      dialect,
    );
  }
  t.ok(seen.size > 300);
});

t.test("and on awkward text", async (t) => {
  for (const text of [
    String.raw`f(r"a\"b", r'\\', rb'#', B"\x00", "it's", '"') # "no string`,
    'f("""one " \n# two""", \'\'\'\n\'\'\', "")\nDROP',
    'f("never closed, 1)\nf(1)',
    'f("goes \\\non", r"and \\\non", 1)',
    "f(0x1F, 1_000, .5, 5., 1e-3, -2, md5_encoding(1))",
    'f(a(1)==2 and not b("//"), mode = "add") // ends "here',
    'f("日本語😀", None)',
  ])
    t.strictSame(disagreements(text, vocabularyOf("bls")), [], text);
});

t.test("escapes, parameters and grok's patterns stand out inside a string", async (t) => {
  const innerAt = (text, piece) => scopesOf(text)[text.indexOf(piece)].split(" ")[1];
  t.equal(innerAt(String.raw`"\d\n"`, "\\n"), "constant.character.escape");
  t.equal(innerAt(String.raw`"\d\n"`, "\\d"), undefined);
  t.equal(innerAt(String.raw`r"\n"`, "\\n"), undefined);
  t.equal(innerAt('r"a ${salt}"', "salt"), "variable.other.parameter");
  t.equal(innerAt('"%{IP:client} b"', "client"), "constant.other.placeholder.grok");
});

t.test("the extension's settings have every dialect", async (t) => {
  t.strictSame(contributes.configuration.properties["loglathe.dialect"].enum, DIALECT_NAMES);
});
