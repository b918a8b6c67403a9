import { readFileSync } from "node:fs";

interface Manifest {
  readonly version: string;
  readonly description: string;
}

/** loglathe's own package.json. */
export function readManifest(): Manifest {
  return JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8")) as Manifest;
}
