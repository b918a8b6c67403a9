// Makes dist/ from what tsc compiled. Every module keeps its path there, but those that are loaded together are joined
// in dist/joined/: Node takes far longer to load a module than to parse it, and V8 folds no constant across modules.
import { readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";

const COMPILED = resolve(".cache/compiled");
const JOINED = "joined";
/** These and all that they import are the core, which nearly every run needs. */
const CORE = ["engine/engine.js", "formats/jobs.js", "formats/json/lines.js", "functions/fields/index.js"];
/** What is loaded only when it is needed. Modules that the very same ones of these import are joined. */
const LOADED_LATER = /^(functions\/(?!bls|cls|lts)[\w-]+\/index|shippers\/\w+\/codec|cli\/(commands|run))\.js$/;
/** The playground's page loads it too. */
const KEPT_APART = "language/syntax/tokens.js";

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const nameOf = (path) => relative(COMPILED, path).replaceAll(sep, "/");
const modules = readdirSync("src", { recursive: true })
  .filter((path) => /(?<!\.d)\.ts$/.test(path) && !path.startsWith(join("kernel", "assembly")))
  .map((path) => join(COMPILED, path.replace(/ts$/, "js")));

const linkedAt = changedAt(join("dist", JOINED, "core.js"));
if ([...modules, "scripts/link.js"].some((path) => changedAt(path) > linkedAt)) await link(findGroups());

async function link(groups) {
  const { build } = await import("rolldown");
  rmSync(join("dist", JOINED), { recursive: true, force: true });
  await build({
    input: Object.fromEntries(modules.map((path) => [nameOf(path).replace(/\.js$/, ""), path])),
    platform: "neutral",
    treeshake: false,
    preserveEntrySignatures: "allow-extension",
    makeAbsoluteExternalsRelative: false,
    plugins: [
      {
        name: "join",
        resolveId: (id, importer) => (importer ? resolveImport(id, importer, groups) : id),
        load: (path) => (path.startsWith(COMPILED) ? load(path, groups.has(path)) : null),
        renderChunk: (code, { isEntry }) => (isEntry ? null : { code: withCopiesExported(code), map: null }),
      },
    ],
    output: {
      dir: "dist",
      chunkFileNames: `${JOINED}/[name].js`,
      codeSplitting: {
        includeDependenciesRecursively: false,
        groups: [{ debugName: JOINED, name: (path) => groups.get(path) }],
      },
      comments: false,
      minifyInternalExports: false,
      sourcemap: true,
      sourcemapExcludeSources: true,
    },
  });
}

/** For each module that is joined, the name of its group. */
function findGroups() {
  const core = closureOf(CORE.map((name) => join(COMPILED, name)));
  const closures = modules.filter((path) => LOADED_LATER.test(nameOf(path))).map((root) => closureOf([root]));
  const groups = new Map(Array.from(core, (path) => [path, "core"]));
  const names = new Map();
  for (const path of modules) {
    const importers = closures.map((closure) => closure.has(path));
    if (core.has(path) || !importers.includes(true)) continue;
    if (!names.has(importers.join()))
      names.set(importers.join(), nameOf(path).replace(/\.js$/, "").replaceAll("/", "-"));
    groups.set(path, names.get(importers.join()));
  }
  return groups;
}

function closureOf(roots) {
  const found = new Set(roots);
  for (const path of found) {
    for (const [, id] of readFileSync(path, "utf8").matchAll(/^(?:import|export) .*"(\..*)";$/gm)) {
      const imported = resolve(dirname(path), id);
      if (nameOf(imported) !== KEPT_APART) found.add(imported);
    }
  }
  return found;
}

/** What is not joined stays an import of its own file. */
function resolveImport(id, importer, groups) {
  if (!id.startsWith(".")) return { id, external: true };
  const path = resolve(dirname(importer), id);
  return groups.has(path) ? path : { id: groups.has(importer) ? `../${nameOf(path)}` : id, external: true };
}

/** A joined module still finds files from its own place. */
function load(path, isJoined) {
  const code = readFileSync(path, "utf8");
  const ownUrl = `new URL("../${nameOf(path)}", import.meta.url).href`;
  return {
    code: isJoined ? code.replaceAll("import.meta.url", ownUrl) : code,
    map: readFileSync(`${path}.map`, "utf8"),
  };
}

/** V8 takes an exported name for a variable, even inside its module, and so copies are exported. No line moves. */
function withCopiesExported(code) {
  return code.replace(/^export \{ (\S.*) \};$/m, (_, list) => {
    const names = list.split(", ").map((item) => item.split(" as "));
    const copies = names.map(([own], index) => `copy$${index} = ${own}`);
    return `const ${copies}; export { ${names.map((name, index) => `copy$${index} as ${name.at(-1)}`)} };`;
  });
}
