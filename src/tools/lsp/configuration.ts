import { readdirSync, statSync } from "node:fs";
import { basename, dirname, join, resolve, sep } from "node:path";
import { isConfigFile, parserOf } from "../../config/load.js";
import type { Entry, Node } from "../../config/tree.js";
import { readTextFile } from "../../values/text-file.js";

/** A larger file with the name of a configuration is data. */
const LARGEST_BYTES = 1024 * 1024;
const TEST_FILE = /\.test\.ya?ml$/;

export interface Configuration {
  readonly file: string;
  /** Those that hold for the rules. */
  readonly entries: readonly Entry[];
}

/**
 * The configuration, or else the file of tests, whose `rules_file` is `rulesFile`. It is looked for beside that file,
 * and in the folders above it that are inside one of `roots`.
 */
export function findConfiguration(rulesFile: string, roots: readonly string[]): Configuration | undefined {
  const files = foldersAround(rulesFile, roots).flatMap(configFilesIn);
  for (const file of files.sort((one, other) => Number(TEST_FILE.test(one)) - Number(TEST_FILE.test(other)))) {
    const namesRules = ({ key, value }: Entry) =>
      key === "rules_file" && value.kind === "scalar" && resolve(dirname(file), value.text) === rulesFile;
    const entries = programsOf(file, basename(rulesFile)).find((entries) => entries.some(namesRules));
    if (entries) return { file, entries };
  }
  return undefined;
}

function foldersAround(path: string, roots: readonly string[]): string[] {
  const folder = dirname(path);
  const isBelowRoot = folder !== path && roots.some((root) => folder.startsWith(join(root, sep)));
  return isBelowRoot ? [folder, ...foldersAround(folder, roots)] : [folder];
}

function configFilesIn(folder: string): string[] {
  const names = unlessFailing(() => readdirSync(folder)) ?? [];
  return names.filter(isConfigFile).map((name) => join(folder, name));
}

/** For each listener its own entries over those of the top level, and then the top level alone. */
function programsOf(file: string, mentioning: string): (readonly Entry[])[] {
  const tree = unlessFailing(() => {
    const stats = statSync(file);
    const text = stats.isFile() && stats.size <= LARGEST_BYTES ? readTextFile(file) : "";
    return text.includes(mentioning) ? parserOf(file)(text, file) : undefined;
  });
  const top = tree?.kind === "map" ? tree.entries : [];
  const listeners = itemsOf(top.find(({ key }) => key === "listeners")?.value).map((listener) => {
    const own = listener.kind === "map" ? listener.entries : [];
    const replaced = new Set(own.map(({ key }) => (key === "rules" ? "rules_file" : key)));
    return [...top.filter(({ key }) => !replaced.has(key)), ...own];
  });
  return [...listeners, top];
}

function itemsOf(node: Node | undefined): readonly Node[] {
  if (node?.kind === "blocks") return node.blocks.map(({ body }) => body);
  return node?.kind === "list" ? node.items : [];
}

/** Most files that are tried belong to other programs, so one that cannot be read is no mistake. */
function unlessFailing<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
