// An ESLint rule: no file may lead back to itself through its imports.
//
// The published rules for this pass over `import type`, and a cycle of types ties files together as much as any other.
import { readFileSync, statSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";
import ts from "typescript";

const importsByFile = new Map();

/** The project's own files that a text imports, each with the offset of its name. */
function importsIn(text, file) {
  return ts
    .preProcessFile(text, true, true)
    .importedFiles.filter(({ fileName }) => fileName.startsWith("."))
    .map(({ fileName, pos }) => {
      const path = resolve(dirname(file), fileName);
      return { path: file.endsWith(".ts") ? path.replace(/\.js$/, ".ts") : path, offset: pos };
    });
}

/** An editor keeps the linter running, so a file is read again once it has changed. */
function importsOf(file) {
  const changedAt = statSync(file, { throwIfNoEntry: false })?.mtimeMs;
  if (changedAt === undefined) return [];
  if (importsByFile.get(file)?.changedAt !== changedAt)
    importsByFile.set(file, { changedAt, imports: importsIn(readFileSync(file, "utf8"), file) });
  return importsByFile.get(file).imports;
}

/** The shortest chain of imports from `start` to `goal`. The files in `tried` are known not to lead there. */
function chainTo(goal, start, tried) {
  const chains = new Map([[start, [start]]]);
  for (const [file, chain] of chains) {
    if (file === goal) return chain;
    if (tried.has(file)) continue;
    for (const { path } of importsOf(file)) if (!chains.has(path)) chains.set(path, [...chain, path]);
  }
  for (const file of chains.keys()) tried.add(file);
  return undefined;
}

export const noImportCycle = {
  meta: { type: "problem", messages: { cycle: "This import leads back here: {{chain}}." } },
  create: (context) => ({
    Program() {
      const { filename, sourceCode } = context;
      const tried = new Set();
      for (const { path, offset } of importsIn(sourceCode.text, filename)) {
        const chain = chainTo(filename, path, tried)?.map((file) => relative(dirname(filename), file));
        if (!chain) continue;
        context.report({
          loc: sourceCode.getLocFromIndex(offset),
          messageId: "cycle",
          data: { chain: chain.join(" → ") },
        });
      }
    },
  }),
};
