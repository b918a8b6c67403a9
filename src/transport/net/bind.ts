import { once } from "node:events";
import { lstat, unlink } from "node:fs/promises";
import { connect, type Server } from "node:net";
import { LoglatheError, messageOf } from "../../runtime/errors.js";
import { formatAddress, parseAddress } from "./address.js";

/** Has `server` listen, and gives the address with its real port. Rejects with the code `listen`. */
export async function bind(server: Server, address: string): Promise<string> {
  try {
    const where = parseAddress(address);
    if ("path" in where) await removeIfStale(where.path);
    await once(server.listen({ ...where, backlog: BACKLOG }), "listening");
  } catch (error) {
    throw new LoglatheError("listen", `cannot listen on ${address}: ${messageOf(error)}`, { cause: error });
  }
  const bound = server.address()!;
  return formatAddress(typeof bound === "string" ? { path: bound } : { host: bound.address, port: bound.port });
}

/** As many as may be open by default, since all shippers connect at once after a restart. */
const BACKLOG = 1024;

/** A process that was killed leaves its socket file behind. */
async function removeIfStale(path: string): Promise<void> {
  if (!(await lstat(path).catch(() => undefined))?.isSocket()) return;
  const probe = connect(path);
  const refusal = await once(probe, "connect").then(
    () => undefined,
    (error: NodeJS.ErrnoException) => error.code,
  );
  probe.destroy();
  if (refusal === "ECONNREFUSED") await unlink(path);
}
