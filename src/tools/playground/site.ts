import { readdirSync, readFileSync } from "node:fs";
import { extname } from "node:path";
import { catalogueOf } from "../../functions/catalogue.js";
import { DIALECT_NAMES, type DialectName } from "../../functions/dialect-names.js";
import { dialectNamed, tableOf } from "../../functions/dialects.js";
import { EXAMPLES } from "./examples.js";
import type { Setup, Vocabulary } from "./protocol.js";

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

/** All that can be fetched, by path. It is read once, so no request ever names a file. */
export function loadSite(): Map<string, Content> {
  const vocabularies = Object.fromEntries(DIALECT_NAMES.map((name) => [name, vocabularyOf(name)]));
  const site = new Map([
    ...filesIn("../../../assets/playground/", "/"),
    ...filesIn("page/", "/tools/playground/page/"),
    // The page highlights with the compiler's own tokenizer.
    ["/language/syntax/tokens.js", fileAt(new URL("../../language/syntax/tokens.js", import.meta.url))],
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

function vocabularyOf(dialect: DialectName): Vocabulary {
  const { service, commentMarks } = tableOf(dialect);
  const functions = catalogueOf(dialect).map(({ name, kind, summary, parameters }) => ({
    name,
    kind,
    summary,
    parameters,
  }));
  return { service, commentMarks, constants: [...dialectNamed(dialect).constants.keys()], functions };
}
