import net, { type Socket } from "node:net";
import tls from "node:tls";
import type { Endpoint } from "../transport.js";
import { parseAddress } from "./address.js";
import { clientTls } from "./security.js";

export function dial({ address, tls: security }: Endpoint, ALPNProtocols?: string[]): Socket {
  const where = parseAddress(address);
  const socket = security
    ? tls.connect({ ...where, ...clientTls(security, where), ALPNProtocols })
    : net.connect(where);
  return socket.setNoDelay();
}
