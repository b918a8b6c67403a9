import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { unzipSync } from "fflate";
import { SaxesParser } from "saxes";
import t from "tap";
import { folderWith } from "../../support/folder.js";

const vsix = join(folderWith(t), "loglathe.vsix");
execFileSync(process.execPath, ["scripts/vsix.js", vsix]);
const folder = folderWith(t, unzipSync(readFileSync(vsix)));
const read = (path) => readFileSync(join(folder, path), "utf8");
const manifest = JSON.parse(read("extension/package.json"));

t.test("the package has every file that its manifests name", async (t) => {
  const tags = [];
  const parser = new SaxesParser();
  parser.on("opentag", (tag) => tags.push(tag));
  parser.write(read("extension.vsixmanifest")).close();
  const { version } = JSON.parse(readFileSync("package.json", "utf8"));
  t.equal(manifest.version, version);
  t.has(tags.find(({ name }) => name === "Identity").attributes, { Id: "loglathe", Version: version });

  const named = [manifest.main, ...JSON.stringify(manifest.contributes).match(/(?<=")\.\/[^"]+/g)];
  const assets = tags.filter(({ name }) => name === "Asset").map(({ attributes }) => attributes.Path);
  for (const path of [...named.map((path) => join("extension", path)), ...assets])
    t.ok(existsSync(join(folder, path)), path);
});

t.test("all that the extension requires is inside it, but for the editor's own module", async (t) => {
  const modules = new Set([join(folder, "extension", manifest.main)]);
  for (const module of modules) {
    for (const [, name] of readFileSync(module, "utf8").matchAll(/\brequire\(["']([^"']+)["']\)/g)) {
      const path = name === "vscode" ? name : createRequire(module).resolve(name);
      if (dirname(path) !== ".") modules.add(path);
    }
  }
  t.ok(modules.size > 50);
  t.strictSame(
    [...modules].filter((path) => !path.startsWith(folder)),
    [],
  );
});
