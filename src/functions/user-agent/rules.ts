import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { lazy } from "../../runtime/lazy.js";

/** An entry of uap-core's regexes.yaml: a pattern, and templates for the parts of the result. */
type Rule = { readonly regex: string; readonly regex_flag?: string } & Readonly<Partial<Record<string, string>>>;
export type Section = "user_agent_parsers" | "os_parsers" | "device_parsers";

const BLANK = /^\s*(?:#.*)?$/;
const HEADING = /^(\w+):\s*$/;
const MEMBER = /^ +(- )?(\w+): +(?:'((?:[^']|'')*)'|"([^"\\]*)")\s*(?:#.*)?$/;

/**
 * The file has one quoted scalar a line. The `yaml` package takes longer over it than a 1,000-line program takes to
 * compile, in every worker; a test holds this reading equal to that package's.
 */
export const uapRules = lazy(() => {
  const path = createRequire(import.meta.url).resolve("uap-core/regexes.yaml");
  const sections: Record<string, Record<string, string>[]> = {};
  let rules: Record<string, string>[] = [];
  for (const line of readFileSync(path, "utf8").split(/\r?\n/)) {
    const [, section] = HEADING.exec(line) ?? [];
    const [, startsRule, name, singleQuoted, doubleQuoted] = MEMBER.exec(line) ?? [];
    if (startsRule) rules.push({});
    if (name !== undefined) rules.at(-1)![name] = doubleQuoted ?? singleQuoted!.replaceAll("''", "'");
    else if (section !== undefined) sections[section] = rules = [];
    else if (!BLANK.test(line)) throw new Error(`${path} has a line of an unknown form: ${line}`);
  }
  return sections as Record<Section, Rule[]>;
});
