import { createRequire } from "node:module";
import type { Dialect } from "../language/context.js";
import type { Declaration, Family } from "../language/declaration.js";
import { lazy } from "../runtime/lazy.js";
import { isTrue } from "../values/truth.js";
import { DIALECT_NAMES, type DialectName } from "./dialect-names.js";
import type { DialectTable } from "./dialect-table.js";
import type * as Missing from "./missing.js";
import { CONSTANTS, likelySlsFunction, slsFamilies } from "./sls.js";

const require = createRequire(import.meta.url);

const SLS: DialectTable = {
  service: "Alibaba Cloud SLS",
  commentMarks: ["#"],
  isTrue,
  own: [],
  borrowed: "all",
};

/** A dialect's folder is loaded when it is first needed. Compiling is synchronous, so this cannot be an `import()`. */
export function tableOf(name: DialectName): DialectTable {
  return name === "sls" ? SLS : (require(`./${name}/index.js`) as { table: DialectTable }).table;
}

/** All that a program in the dialect can call. */
export function familiesOf(name: DialectName): Family[] {
  const { own, borrowed } = tableOf(name);
  const ownNames = byName(own);
  const families = new Map(own.map((family) => [family.name, family.functions]));
  for (const family of borrowed === "all" ? slsFamilies() : [...borrowed, ...slsFamilies().map(extensionsIn)]) {
    const functions = family.functions.filter(({ name }) => !ownNames.has(name));
    if (functions.length > 0) families.set(family.name, [...(families.get(family.name) ?? []), ...functions]);
  }
  return Array.from(families, ([name, functions]) => ({ name, functions }));
}

function extensionsIn({ name, functions }: Family): Family {
  return { name, functions: functions.filter(({ isExtension }) => isExtension) };
}

function byName(families: readonly Family[]): Map<string, Declaration> {
  return new Map(families.flatMap(({ functions }) => functions.map((known) => [known.name, known])));
}

const built: Partial<Record<DialectName, Dialect<Declaration>>> = {};

export function dialectNamed(name: DialectName): Dialect<Declaration> {
  return (built[name] ??= build(name));
}

function build(name: DialectName): Dialect<Declaration> {
  const { commentMarks, allowsAdjacentCalls, isTrue, own, borrowed, namesOfSlsFunctions } = tableOf(name);
  const loaded = byName(borrowed === "all" ? own : [...borrowed, ...own]);
  const all = lazy(() => byName(familiesOf(name)));
  const fromSls = (wanted: string) => {
    const declaration = likelySlsFunction(wanted);
    return borrowed === "all" || declaration?.isExtension ? declaration : undefined;
  };
  const findLikely = (wanted: string) => loaded.get(wanted) ?? fromSls(wanted);
  return {
    name,
    commentMarks,
    allowsAdjacentCalls,
    isTrue,
    find: (wanted) => findLikely(wanted) ?? all().get(wanted),
    findLikely,
    get functions() {
      return all();
    },
    constants: CONSTANTS,
    explainMissing(missing) {
      const { explainMissing } = require("./missing.js") as typeof Missing;
      return explainMissing(missing, dialectNamed(name), DIALECT_NAMES.map(dialectNamed));
    },
    respell: (advice) => (namesOfSlsFunctions ? respell(advice, namesOfSlsFunctions) : advice),
  };
}

const STRING_OR_FUNCTION = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\b[a-z]+_\w+/g;

function respell(advice: string, names: Readonly<Record<string, string | null>>): string | undefined {
  if (advice.match(STRING_OR_FUNCTION)?.some((word) => names[word] === null)) return undefined;
  return advice.replace(STRING_OR_FUNCTION, (word) => names[word] ?? word);
}
