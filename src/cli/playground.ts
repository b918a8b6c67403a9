import { LoglatheError } from "../runtime/errors.js";
import { type Playground, startPlayground } from "../tools/playground/server.js";

/** The same on every machine, so that a link from one playground opens in another. */
const USUAL_PORT = 5284;

export async function playground(link: string | undefined, { port }: { port?: number }): Promise<void> {
  const fragment = link === undefined ? "" : /#draft=[\w-]+/.exec(link)?.[0];
  if (fragment === undefined) throw new LoglatheError("usage", "this is no link of a playground: it lacks #draft=");
  const { url } = await start(port);
  console.error(`The playground is at ${url}${fragment} (Ctrl-C ends it)`);
}

async function start(port: number | undefined): Promise<Playground> {
  try {
    return await startPlayground(port ?? USUAL_PORT);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EADDRINUSE") throw error;
    if (port === undefined) return startPlayground(0);
    throw new Error(`the port ${port} is in use; leave --port out for a free one`, { cause: error });
  }
}
