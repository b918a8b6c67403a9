import { open } from "node:fs/promises";
import { resolve } from "node:path";
import type { StoreSettings } from "../language/stores.js";
import { unreadableFile } from "../values/text-file.js";
import type { Source } from "./refresh.js";
import { StoreError } from "./store.js";

/** A local or mounted file. It is opened anew each time, so a rename or a swapped link is seen as a change. */
export function fileSource(file: string, { folder, fileBytes }: StoreSettings): Source<Buffer> {
  const path = resolve(folder, file);
  let published: string | undefined;
  return {
    name: path,
    async load(publish, signal) {
      const handle = await open(path).catch(refuse);
      const inspect = async () => {
        const { ino, size, mtimeMs, ctimeMs } = await handle.stat();
        return { size, version: [ino, size, mtimeMs, ctimeMs].join() };
      };
      try {
        const { size, version } = await inspect();
        if (version === published) return;
        if (size > fileBytes) throw tooLarge(fileBytes);
        const bytes = await handle.readFile({ signal }).catch(refuse);
        if ((await inspect()).version !== version) throw new Error("it changed while it was read");
        publish(bytes);
        published = version;
      } finally {
        await handle.close();
      }
    },
  };
}

export function tooLarge(fileBytes: number): StoreError {
  return new StoreError(`it is over the limit stores.file_bytes (${fileBytes})`);
}

function refuse(error: unknown): never {
  throw new StoreError(unreadableFile("it", error).message);
}
