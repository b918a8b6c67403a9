// npm run docs: writes the reference and the JSON Schemas afresh.
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { REFERENCE_FOLDER, referencePages } from "./reference.js";
import { SCHEMA_FOLDER, schemaFiles } from "./schemas.js";

function replaceFolder(folder, files) {
  rmSync(folder, { recursive: true, force: true });
  for (const [name, text] of files) {
    const path = join(folder, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  }
  console.error(`Wrote ${files.size} files to ${folder}`);
}

replaceFolder(REFERENCE_FOLDER, referencePages());
replaceFolder(SCHEMA_FOLDER, schemaFiles());
