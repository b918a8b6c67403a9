// The headers of HTTP, which are also gRPC's metadata, on their way to a next hop.
import type { IncomingHttpHeaders } from "node:http";
import { STARS } from "../runtime/concealment.js";
import type { Headers, NextHopOptions } from "./transport.js";

/** A shorter value, such as a tenant's number, is no credential, and would be found among a reason's own words. */
const SHORTEST_SECRET = 8;

/** Those of a request's headers that are to be handed on. Undefined where none is asked for. */
export function passedHeaders({ passHeaders }: NextHopOptions, all: IncomingHttpHeaders = {}): Headers | undefined {
  const present = passHeaders?.filter((name) => Object.hasOwn(all, name));
  return present && Object.fromEntries(present.map((name) => [name, String(all[name])]));
}

/** What a message carries beside the headers of its protocol. A configured one stands in for one that the request lacks. */
export function outgoingHeaders({ token, headers }: NextHopOptions, passed?: Headers): Headers {
  return { ...(token !== undefined && { authorization: `Bearer ${token}` }), ...headers, ...passed };
}

/** A backend can quote the key that it refuses, and its words go to a shipper that was never given that key. */
export function withoutCredentials(reason: string, options: NextHopOptions): string {
  // Of `Bearer KEY` or `Basic KEY`, the key may be quoted alone.
  const inHeaders = Object.values(outgoingHeaders(options)).flatMap((value) => [value, value.split(" ").at(-1)!]);
  // A page of errors often repeats the URL, with its escapes or without.
  const { query = "" } = options;
  const inQuery = [...(query.match(/(?<==)[^&]+/g) ?? []), ...new URLSearchParams(query).values()];
  const longestFirst = [...inHeaders, ...inQuery].sort((one, other) => other.length - one.length);
  return longestFirst.reduce(
    (text, secret) => (secret.length < SHORTEST_SECRET ? text : text.replaceAll(secret, STARS)),
    reason,
  );
}
