// The pages of docs/functions/, made from the declarations.
import { byFamily, catalogueOf } from "#dist/functions/catalogue.js";
import { DIALECT_NAMES } from "#dist/functions/dialect-names.js";
import { tableOf } from "#dist/functions/dialects.js";
import { grokPage } from "./grok-page.js";

export const REFERENCE_FOLDER = "docs/functions";

const NOTICE = "<!-- Written by `npm run docs` from the declarations in src/functions. -->";

const INTRODUCTION = `An operation is a step of a program, and an expression gives a value to one: see [the language](../language.md).
\`loglathe functions [NAME] [--dialect NAME]\` prints the same reference. A test runs every example, and compiles
those that need a store. The patterns that \`grok\` knows by name have [a page of their own](grok-patterns.md).

A _naive_ time is one that has no time zone. The _default zone_ is the setting \`timezone\`, which is UTC unless you set it.

A function marked with † is loglathe's own. It works in every dialect, but rules that call it are not portable to a cloud.`;

/** The text of each page, by its path inside the folder. */
export function referencePages() {
  const pages = new Map();
  const index = ["# Functions", INTRODUCTION];
  for (const dialect of DIALECT_NAMES) {
    const catalogue = catalogueOf(dialect);
    const { service } = tableOf(dialect);
    const rows = [];
    for (const [family, entries] of byFamily(catalogue.filter(({ isBorrowed }) => !isBorrowed))) {
      const path = pathOf(dialect, family);
      pages.set(path, page([`# ${family} (${service})`, ...entries.flatMap(describeFunction)]));
      rows.push([`[${family}](${path})`, entries.map(markedName).join(" ")]);
    }
    index.push(`## \`${dialect}\`: ${service}`, table(["family", "functions"], rows), ...describeBorrowed(catalogue));
  }
  pages.set("grok-patterns.md", page(grokPage(table)));
  return pages.set("README.md", page(index));
}

function pathOf(dialect, family) {
  return `${dialect === "sls" ? "" : `${dialect}/`}${family.toLowerCase().replaceAll(" ", "-")}.md`;
}

function describeBorrowed(catalogue) {
  const borrowed = catalogue.filter(({ isBorrowed }) => isBorrowed).map(markedName);
  if (borrowed.length === 0) return [];
  const names = new Set(catalogue.map(({ name }) => name));
  const hasAll = catalogueOf("sls").every(({ name }) => names.has(name));
  return [hasAll ? "Every other function of `sls` is there too." : `From \`sls\` it also has ${borrowed.join(" ")}.`];
}

function markedName({ name, isExtension }) {
  return code(name) + (isExtension ? "†" : "");
}

function describeFunction({ name, kind, signature, summary, details, parameters, examples }) {
  const rows = parameters.map((parameter) => [
    code(parameter.name) + (parameter.isRepeated ? " …" : ""),
    parameter.type,
    parameter.default === undefined ? "" : code(parameter.default),
  ]);
  return [
    `## ${name}`,
    `${code(signature)}, an ${kind}`,
    details === undefined ? summary : `${summary} ${details}`,
    ...(rows.length === 0 ? [] : [table(["parameter", "type", "default"], rows)]),
    ["```python", examples.join("\n\n"), "```"].join("\n"),
  ];
}

function page(blocks) {
  return `${[NOTICE, ...blocks].join("\n\n")}\n`;
}

function table(header, rows) {
  const line = (cells) => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
  return [header, header.map(() => "---"), ...rows].map(line).join("\n");
}

function code(text) {
  return `\`${text}\``;
}
