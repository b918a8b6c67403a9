// A listener with a name records into a folder of that name, inside the one that the configuration gives.
import { readdir } from "node:fs/promises";
import { basename, join } from "node:path";
import { LoglatheError } from "../runtime/errors.js";
import { PROTOCOLS } from "../transport/transport.js";
import { listSegments } from "./segment.js";

/** The recording at `path` and those of the listeners inside it, or only that of `listener`. */
export async function recordingsIn(path: string, listener?: string): Promise<string[]> {
  const names = await listenersIn(path);
  if (listener !== undefined && names.includes(listener)) return [join(path, listener)];
  if (names.length === 0) return [path];
  const own = (await holdsSegments(path)) ? [path] : [];
  if (listener === undefined) return [...own, ...names.map((name) => join(path, name))];
  // A listener that shares the folder has no name of its own, and so is called after its protocol.
  if (own.length > 0 && PROTOCOLS.some((protocol) => listener.startsWith(protocol))) return own;
  throw new LoglatheError("usage", `${path} has no recording of ${listener}; it has those of ${names.join(", ")}`);
}

/** The same for a reader that needs one line of sequence numbers. */
export async function recordingOf(path: string, listener?: string): Promise<string> {
  const all = await recordingsIn(path, listener);
  if (all.length === 1 || all[0] === path) return all[0]!;
  const names = all.map((folder) => basename(folder)).join(", ");
  throw new LoglatheError("usage", `${path} holds a recording for each of ${names}; give one, such as ${all[0]}`);
}

async function listenersIn(folder: string): Promise<string[]> {
  const entries = await readdir(folder, { withFileTypes: true }).catch(() => []);
  const names = [];
  for (const entry of entries)
    if (entry.isDirectory() && (await holdsSegments(join(folder, entry.name)))) names.push(entry.name);
  return names.sort();
}

async function holdsSegments(folder: string): Promise<boolean> {
  return (await listSegments(folder).catch(() => [])).length > 0;
}
