import { readdirSync, readFileSync } from "node:fs";
import { extname } from "node:path";
import { DIALECT_NAMES, type DialectName } from "../../functions/dialect-names.js";
import { vocabularyOf } from "../editing/dialect-vocabulary.js";
import type { Vocabulary } from "../editing/vocabulary.js";
import { EXAMPLES } from "./examples.js";
import type { Setup } from "./protocol.js";

export interface Content {
  readonly type: string;
  readonly body: Buffer | string;
}

const TYPES = new Map([
  [".html", "text/html; charset=utf-8"],
  [".css", "text/css; charset=utf-8"],
  [".js", "text/javascript; charset=utf-8"],
  [".svg", "image/svg+xml"],
]);

/** The page highlights with the compiler's own tokenizer, and helps with the language server's own code. */
const SHARED_MODULES = [
  "language/syntax/tokens.js",
  ...["caret", "fixes", "signature", "suggestions", "vocabulary"].map((name) => `tools/editing/${name}.js`),
  ...["draft", "limits"].map((name) => `tools/playground/${name}.js`),
];

/** All that can be fetched, by path. It is read once, so no request ever names a file. */
export function loadSite(): Map<string, Content> {
  const vocabularies = Object.fromEntries(DIALECT_NAMES.map((name) => [name, briefVocabularyOf(name)]));
  const site = new Map([
    ...filesIn("../../../assets/playground/", "/"),
    ...filesIn("page/", "/tools/playground/page/"),
    ...SHARED_MODULES.map((path) => [`/${path}`, fileAt(new URL(`../../${path}`, import.meta.url))] as const),
    ["/setup", json({ vocabularies, examples: EXAMPLES } satisfies Setup)],
  ]);
  return site.set("/", site.get("/index.html")!);
}

export function json(value: unknown): Content {
  return { type: "application/json", body: JSON.stringify(value) };
}

function filesIn(path: string, servedAt: string): [string, Content][] {
  const folder = new URL(path, import.meta.url);
  const names = readdirSync(folder).filter((name) => TYPES.has(extname(name)));
  return names.map((name) => [servedAt + name, fileAt(new URL(name, folder))]);
}

function fileAt(url: URL): Content {
  return { type: TYPES.get(extname(url.pathname))!, body: readFileSync(url) };
}

/** Without the details and the examples, which the page does not show. */
function briefVocabularyOf(dialect: DialectName): Vocabulary {
  const whole = vocabularyOf(dialect);
  const functions = whole.functions.map(({ name, kind, summary, parameters }) => ({ name, kind, summary, parameters }));
  return { ...whole, functions };
}
