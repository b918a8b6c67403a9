import { statSync } from "node:fs";

/** Text that changes whenever the file does, or the path comes to mean another file. */
export function versionOfFile(path: string): string {
  try {
    const { dev, ino, size, ctimeNs, mtimeNs } = statSync(path, { bigint: true });
    return [dev, ino, size, ctimeNs, mtimeNs].join(":");
  } catch {
    return "missing";
  }
}
