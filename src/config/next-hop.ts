import type { NextHopOptions, Protocol } from "../transport/transport.js";
import { address, isAnyPort } from "./address.js";
import { headerNames, headers } from "./headers.js";
import { choice, count, duration, size, text } from "./scalars.js";
import { type Place, type Section, section, shaped } from "./setting.js";
import { clientTls } from "./tls.js";
import { TOKEN_KEYS, tokenOf } from "./token.js";

const MiB = 1024 * 1024;
const NEXT_HOP_MILLISECONDS = 30_000;

/** What the usual receiver of each protocol takes with its own defaults; where there are two, the less. */
const MESSAGE_BYTES: Record<Exclude<Protocol, "processor">, number> = {
  vector: 100 * MiB,
  "otlp-grpc": 4_000_000,
  "otlp-http": 4_000_000,
  forward: 6_000_000,
};

const SCHEME = /^[a-z][a-z\d+.-]*:\/\//i;

/** An address, or a URL. */
const target = shaped<string | URL>(address.shape, (node, place) => {
  const given = text(node, place);
  if (given === undefined) return undefined;
  return SCHEME.test(given) && !given.startsWith("unix:") ? urlOf(given, place) : address(node, place);
});

const settings = section(
  {
    tls: clientTls,
    ...TOKEN_KEYS,
    headers,
    pass_headers: headerNames,
    timeout: duration,
    max_message_bytes: size,
    concurrency: count,
    compression: choice(["none", "gzip"] as const),
    resolve_interval: duration,
  },
  (hop) => {
    const token = tokenOf(hop);
    if (token && hop.values.headers?.authorization)
      hop.place.of("headers").report("cannot have Authorization beside a token, which is sent in that header");
    return { ...hop, token };
  },
);

/** The keys of a listener that say where its records go. */
export const NEXT_HOP_KEYS = { forward_to: target, next_hop: settings };

export function nextHopOf(
  protocol: Exclude<Protocol, "processor">,
  to: string | URL,
  { values: { next_hop: hop }, place }: Pick<Section<typeof NEXT_HOP_KEYS>, "values" | "place">,
): NextHopOptions | undefined {
  const values = hop?.values ?? {};
  const url = to instanceof URL ? to : undefined;
  const isSecure = url?.protocol === "https:";
  const address = to instanceof URL ? `${to.hostname}:${to.port || (isSecure ? 443 : 80)}` : to;
  if (url && protocol !== "otlp-http")
    return place.of("forward_to").report("can be a URL only for otlp-http; write HOST:PORT, with no scheme");
  if (isAnyPort(address)) place.of("forward_to").report("cannot have the port 0");
  if (url && !isSecure && values.tls) hop!.place.of("tls").report("needs https:// in forward_to");
  for (const key of ["headers", "pass_headers"] as const) {
    if (protocol === "forward" && hop?.given(key))
      hop.place.of(key).report("has no meaning for forward, which has none");
  }
  return {
    address,
    // Backends document their endpoint both with this ending and without.
    basePath: url?.pathname.replace(/(\/v1\/logs)?\/*$/, ""),
    query: url?.search,
    tls: values.tls ?? (isSecure ? {} : undefined),
    token: hop?.token,
    headers: values.headers,
    passHeaders: values.pass_headers,
    timeoutMilliseconds: values.timeout ?? NEXT_HOP_MILLISECONDS,
    maxMessageBytes: values.max_message_bytes ?? MESSAGE_BYTES[protocol],
    concurrency: values.concurrency,
    compression: values.compression ?? "none",
    resolveMilliseconds: values.resolve_interval,
  };
}

function urlOf(text: string, place: Place): URL | undefined {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || url.hash !== "")
    return place.report("must be HOST:PORT, a port, unix:PATH, or for otlp-http a URL such as https://HOST/PATH");
  if (url.username || url.password)
    return place.report("cannot hold a user or a password; put Authorization in next_hop.headers");
  return url;
}
