// Two writers in one folder would give batches the same numbers, and could write over each other's entries.
import { readdir, rm, stat, writeFile } from "node:fs/promises";
import { hostname } from "node:os";
import { join } from "node:path";
import { LoglatheError } from "../runtime/errors.js";

/** A claim that has not been renewed for so long was left by a writer that died. */
export const CLAIM_MILLISECONDS = 30_000;
const CLAIM_NAME = /^\.writer-(\d+)@(.*)$/;
const HOST = encodeURIComponent(hostname());
/** The name says it all, so that a claim needs no room on a full disk. */
const OWN_NAME = `.writer-${process.pid}@${HOST}`;

/** Throws the code `file` where another process holds the folder. Of two that claim it at once, neither may get it. */
export async function claim(folder: string): Promise<void> {
  await renewClaim(folder);
  for (const name of await readdir(folder)) {
    const [, pid, host] = CLAIM_NAME.exec(name) ?? [];
    if (pid === undefined || name === OWN_NAME) continue;
    const path = join(folder, name);
    if ((await isRecent(path)) && (host !== HOST || isRunning(Number(pid)))) {
      throw new LoglatheError(
        "file",
        `process ${pid} on ${host} records into ${folder}; give each sidecar a folder of its own`,
      );
    }
    await rm(path, { force: true });
  }
}

export function renewClaim(folder: string): Promise<void> {
  return writeFile(join(folder, OWN_NAME), "", { mode: 0o600 });
}

/** A claim that cannot be removed runs out by itself. */
export function releaseClaim(folder: string): Promise<void> {
  return rm(join(folder, OWN_NAME)).catch(() => undefined);
}

async function isRecent(path: string): Promise<boolean> {
  const status = await stat(path).catch(() => undefined);
  return status !== undefined && Date.now() - status.mtimeMs < CLAIM_MILLISECONDS;
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}
