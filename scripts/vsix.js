// npm run vsix [-- FILE]: packs the VS Code extension.
//
// A .vsix is a zip with two manifests. vsce would write the same, but it needs Node 22 and a signing tool that is not
// open source.
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { extname, join, relative, resolve, sep } from "node:path";
import { zipSync } from "fflate";
import { SCHEMA_FOLDER } from "./schemas.js";

const SOURCE = "editors/vscode";
const COMPILED = ".cache/vscode/extension.js";
const CLIENT = "vscode-languageclient";
const CONTENT_TYPES = { ".js": "application/javascript", ".json": "application/json", ".md": "text/markdown" };

const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));
const require = createRequire(import.meta.url);

/** The folders of a package and of all that it needs. They keep their places, so that each finds its own versions. */
function packageFolders(name, neededBy) {
  const places = createRequire(resolve(neededBy, "package.json")).resolve.paths(name);
  const folder = relative("", places.map((place) => join(place, name)).find(existsSync));
  const needs = Object.keys(readJson(join(folder, "package.json")).dependencies ?? {});
  return [folder, ...needs.flatMap((need) => packageFolders(need, folder))];
}

/** Its code, and its licence. */
function filesOfPackage(folder) {
  return readdirSync(folder, { recursive: true })
    .filter((name) => /\.js$|(^|[\\/])package\.json$|^(licen[cs]e|thirdpartynotices)/i.test(name))
    .map((name) => join(folder, name));
}

function vsixManifest({ name, version, publisher, displayName, description, categories, engines }) {
  const asset = (type, path) =>
    `<Asset Type="Microsoft.VisualStudio.${type}" Path="extension/${path}" Addressable="true"/>`;
  return `<?xml version="1.0" encoding="utf-8"?>
<PackageManifest Version="2.0.0" xmlns="http://schemas.microsoft.com/developer/vsx-schema/2011">
  <Metadata>
    <Identity Language="en-US" Id="${name}" Version="${version}" Publisher="${publisher}"/>
    <DisplayName>${displayName}</DisplayName>
    <Description>${description}</Description>
    <Categories>${categories.join(",")}</Categories>
    <Properties><Property Id="Microsoft.VisualStudio.Code.Engine" Value="${engines.vscode}"/></Properties>
  </Metadata>
  <Installation><InstallationTarget Id="Microsoft.VisualStudio.Code"/></Installation>
  <Dependencies/>
  <Assets>
    ${asset("Code.Manifest", "package.json")}
    ${asset("Services.Content.Details", "README.md")}
    ${asset("Services.Content.License", "LICENSE.txt")}
  </Assets>
</PackageManifest>
`;
}

function contentTypes(paths) {
  const endings = new Set(paths.map((path) => extname(path)).filter(Boolean));
  const types = Array.from(
    endings,
    (ending) => `<Default Extension="${ending}" ContentType="${CONTENT_TYPES[ending] ?? "text/plain"}"/>`,
  );
  return `<?xml version="1.0" encoding="utf-8"?>
<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">${types.join("")}</Types>
`;
}

execFileSync(process.execPath, [require.resolve("typescript/bin/tsc"), "-p", SOURCE], { stdio: "inherit" });

const manifest = { ...readJson(join(SOURCE, "package.json")), version: readJson("package.json").version };
const { languages, grammars } = manifest.contributes;
const own = ["README.md", languages[0].configuration, grammars[0].path];
const copied = [
  ...readdirSync(SCHEMA_FOLDER).map((name) => join(SCHEMA_FOLDER, name)),
  ...packageFolders(CLIENT, "").flatMap(filesOfPackage),
];
const sources = [
  [manifest.main, COMPILED],
  ["LICENSE.txt", "LICENSE"],
  ...own.map((name) => [name, join(SOURCE, name)]),
  ...copied.map((path) => [path, path]),
];
const files = Object.fromEntries(
  sources.map(([name, path]) => [join("extension", name).replaceAll(sep, "/"), readFileSync(path)]),
);
files["extension/package.json"] = Buffer.from(JSON.stringify(manifest, null, 2));
files["extension.vsixmanifest"] = Buffer.from(vsixManifest(manifest));
files["[Content_Types].xml"] = Buffer.from(contentTypes(Object.keys(files)));

const target = process.argv[2] ?? `loglathe-${manifest.version}.vsix`;
writeFileSync(target, zipSync(files));
console.error(`Wrote ${target}. Install it with: code --install-extension ${target}`);
