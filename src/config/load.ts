import { dirname, extname, resolve } from "node:path";
import type { StoreOptions } from "../language/stores.js";
import { readTextFile } from "../values/text-file.js";
import { parseHcl } from "./hcl/parser.js";
import { ConfigError } from "./mistakes.js";
import { type Config, config } from "./schema.js";
import { readTree, type Setting, type Surroundings } from "./setting.js";
import { storesOfFile } from "./stores.js";
import type { Node } from "./tree.js";
import { parseYaml } from "./yaml.js";
import { LoglatheError } from "../runtime/errors.js";

const PARSERS = new Map<string, (text: string, file: string) => Node>([
  [".yaml", (text, file) => parseYaml(text, file, "YAML")],
  [".yml", (text, file) => parseYaml(text, file, "YAML")],
  [".json", (text, file) => parseYaml(text, file, "JSON")],
  [".hcl", parseHcl],
]);

export function isConfigFile(file: string): boolean {
  return PARSERS.has(extname(file).toLowerCase());
}

/** Reads a configuration and the files that it names. Throws a `ConfigError` or the code `file`; compiles nothing. */
export function loadConfig(file: string, surroundings: Surroundings = {}): Config {
  return load(config, file, surroundings);
}

export function loadStores(file: string): StoreOptions {
  return load(storesOfFile, file);
}

/** Reads the tree of a file, with paths relative to that. Throws a `ConfigError` with all of its mistakes. */
export function readFileTree<T>(setting: Setting<T>, tree: Node, file: string, surroundings: Surroundings = {}): T {
  const { environment = process.env } = surroundings;
  const { value, mistakes } = readTree(setting, tree, { ...surroundings, folder: dirname(resolve(file)), environment });
  if (value === undefined) throw new ConfigError(file, mistakes);
  return value;
}

/** The format is told from the name of the file. */
export function parserOf(file: string): (text: string, file: string) => Node {
  const parse = PARSERS.get(extname(file).toLowerCase());
  if (!parse)
    throw new LoglatheError("file", `${file}: the name of a configuration ends in ${[...PARSERS.keys()].join(", ")}`);
  return parse;
}

function load<T>(setting: Setting<T>, file: string, surroundings: Surroundings = {}): T {
  const parse = parserOf(file);
  surroundings.onFile?.(resolve(file));
  return readFileTree(setting, parse(readTextFile(file), file), file, surroundings);
}
