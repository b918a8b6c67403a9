import { type FileHandle, open } from "node:fs/promises";
import { resolve } from "node:path";
import type { StoreSettings } from "../language/stores.js";
import { reserveMemory } from "../runtime/memory.js";
import { unreadableFile } from "../values/text-file.js";
import type { Load, Source } from "./source.js";
import { StoreError } from "./store.js";

const PIECE_BYTES = 1024 * 1024;
/** The system is short of something, or a network file system has a fault. The file itself may be fine. */
const PASSING_CODES = ["EMFILE", "ENFILE", "ENOMEM", "EIO", "ESTALE", "EAGAIN", "ETIMEDOUT", "ENOTCONN"];

/** A local or mounted file. It is opened anew each time, so a rename or a swapped link is seen as a change. */
export function fileSource(file: string, { folder, fileBytes }: StoreSettings): Source<Buffer> {
  const path = resolve(folder, file);
  let published: string | undefined;
  return {
    name: path,
    async load(publish, load) {
      // There is no connection that a second try could replace.
      load.heard();
      const handle = await open(path).catch(refuse);
      try {
        const { ino, nlink, size, mtimeMs, ctimeMs } = await handle.stat();
        const version = [ino, size, mtimeMs, ctimeMs].join();
        // A file that is replaced while it is open gets a new ctime, though its contents are as they were.
        if (version === published || (nlink === 0 && published?.startsWith(`${ino},${size},${mtimeMs},`))) return;
        if (size > fileBytes) throw tooLarge(fileBytes);
        load.run(() => reserveMemory(size, "buffers"));
        const bytes = await readAll(handle, size, load).catch(refuse);
        const after = await handle.stat();
        if (after.size !== size || after.mtimeMs !== mtimeMs) throw new Error("it changed while it was read");
        publish(bytes);
        published = version;
      } finally {
        await handle.close();
      }
    },
  };
}

/** In pieces, so that a slow disk is not taken for a silent one. A file that tells no size is read to its end. */
async function readAll(handle: FileHandle, size: number, load: Load): Promise<Buffer> {
  if (size === 0) return handle.readFile({ signal: load.signal });
  const bytes = Buffer.allocUnsafe(size);
  for (let filled = 0; filled < size; load.heard()) {
    load.signal.throwIfAborted();
    const { bytesRead } = await handle.read(bytes, filled, Math.min(size - filled, PIECE_BYTES));
    if (bytesRead === 0) return bytes.subarray(0, filled);
    filled += bytesRead;
  }
  return bytes;
}

export function tooLarge(fileBytes: number): StoreError {
  return new StoreError(`it is over the limit stores.file_bytes (${fileBytes})`);
}

function refuse(error: unknown): never {
  const { message } = unreadableFile("it", error);
  throw PASSING_CODES.includes((error as NodeJS.ErrnoException).code ?? "")
    ? new Error(message)
    : new StoreError(message);
}
