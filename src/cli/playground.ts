import { startPlayground } from "../tools/playground/server.js";

export async function playground({ port }: { port: number }): Promise<void> {
  const { url } = await startPlayground(port).catch((error: NodeJS.ErrnoException) => {
    throw error.code === "EADDRINUSE"
      ? new Error(`the port ${port} is in use; leave --port out for a free one`)
      : error;
  });
  console.error(`The playground is at ${url} (Ctrl-C ends it)`);
}
