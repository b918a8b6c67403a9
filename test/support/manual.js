/** Reads the examples of the manual's pages, and runs their commands as a reader would. */
import { exec } from "node:child_process";
import { chmodSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { MAIN } from "./cli.js";
import { folderWith } from "./folder.js";

export function readPage(name) {
  return readFileSync(`docs/${name}.md`, "utf8");
}

/** The fenced blocks of `text`. One whose introduction ends in a file's name and a colon is that `file`. */
export function blocksOf(text) {
  const blocks = text.matchAll(/(?:`([\w-]+\.[\w.]+)`:\n\n)?^```(\w+)\n([^]*?)^```$/gm);
  return [...blocks].map(([, file, language, body]) => ({ file, language, body }));
}

/** The `##` sections of `text`. */
export function sectionsOf(text) {
  const [, ...sections] = text.split(/^## /m);
  return sections.map((section) => ({ title: section.split("\n", 1)[0], text: section, blocks: blocksOf(section) }));
}

/** The commands of a `console` block, each with the output shown below it. */
export function exchangesOf({ language, body }) {
  if (language !== "console") return [];
  return [...body.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)].map(([, command, shown]) => ({ command, shown }));
}

/** An empty folder, and a shell in it that has `loglathe` on its PATH. */
export function terminal(t) {
  const bin = folderWith(t, { loglathe: `#!/bin/sh\nexec "${process.execPath}" "${MAIN}" "$@"\n` });
  chmodSync(join(bin, "loglathe"), 0o755);
  const options = { cwd: folderWith(t), env: { ...process.env, NODE_OPTIONS: "", PATH: `${bin}:${process.env.PATH}` } };
  return {
    options,
    save: (file, body) => writeFileSync(join(options.cwd, file), body),
    run: (command) => new Promise((resolve) => exec(`{ ${command}; } 2>&1`, options, (_, output) => resolve(output))),
  };
}

/** Saves the files among `blocks` and runs the commands, in order. Gives the number of commands. */
export async function follow(t, blocks, { save, run } = terminal(t)) {
  for (const block of blocks) {
    if (block.file) save(block.file, block.body);
    for (const { command, shown } of exchangesOf(block)) t.equal(await run(command), shown, command);
  }
  return blocks.flatMap(exchangesOf).length;
}

/** Runs the rules of a recipe on its input, with the flags that its text asks for. Gives the records that come out. */
export async function runRecipe(t, { text, blocks }) {
  const { save, run } = terminal(t);
  for (const { file, body } of blocks) if (file) save(file, body);
  const [input, rules] = blocks.slice(-3);
  save("input.log", input.body);
  save("rules.dsl", rules.body);
  const flags = `${input.language === "text" ? "--text" : ""} ${/Run this with `(.*?)`/.exec(text)?.[1] ?? ""}`;
  // A warning or a failure stays in the output, and so fails the comparison.
  const output = await run(`loglathe run ${flags} rules.dsl input.log`);
  return output.replace(/^\d+ in, \d+ out, \d+ dropped, 0 failed\n/m, "");
}

/** The blocks of the page for users of VRL, as objects with `VRL`, `loglathe`, `before` and the `records` that result. */
export function readIdioms() {
  const blocks = blocksOf(readPage("from-vrl-and-ottl")).filter(({ language }) => language === "text");
  return blocks.map(({ body }) => {
    const { after, ...idiom } = Object.fromEntries([...body.matchAll(/^(\w+) +(.*)/gm)].map((line) => line.slice(1)));
    return { ...idiom, records: after === "no record" ? [] : [JSON.parse(after)] };
  });
}
