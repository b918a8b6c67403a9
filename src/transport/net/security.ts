import { createHash, timingSafeEqual } from "node:crypto";
import { isIP } from "node:net";
import type { ConnectionOptions, TlsOptions } from "node:tls";
import type { Tls } from "../transport.js";
import type { SocketAddress } from "./address.js";

export function serverTls({ cert, key, ca }: Tls): TlsOptions {
  return { cert, key, ca, requestCert: ca !== undefined, rejectUnauthorized: true };
}

export function clientTls({ cert, key, ca, serverName }: Tls, peer: SocketAddress): ConnectionOptions {
  // `tls.connect` names no server by itself, and a load balancer chooses its certificate by that name.
  const servername = serverName ?? ("host" in peer && !isIP(peer.host) ? peer.host : undefined);
  return { cert, key, ca, ...(servername !== undefined && { servername }) };
}

/** Whether an `authorization` header holds the listener's token, if that has one. */
export function hasToken(authorization: unknown, token: string | undefined): boolean {
  if (token === undefined) return true;
  return (
    typeof authorization === "string" && /^bearer /i.test(authorization) && isSameSecret(authorization.slice(7), token)
  );
}

/** Takes the same time wherever the two differ. */
export function isSameSecret(one: string, other: string): boolean {
  return timingSafeEqual(createHash("sha256").update(one).digest(), createHash("sha256").update(other).digest());
}
