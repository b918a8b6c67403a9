import { type ListenerOptions, type NextHopOptions, type Protocol, PROTOCOLS } from "../transport/transport.js";
import { address, isAnyPort, reaches } from "./address.js";
import { choice, count, duration, filledText, size, textFile } from "./scalars.js";
import { list, type Place, refined, type Section, section, shaped } from "./setting.js";
import { clientTls, listenerTls } from "./tls.js";

const MiB = 1024 * 1024;
const NEXT_HOP_MILLISECONDS = 30_000;

/** What the usual receiver of each protocol takes with its own defaults; where there are two, the less. */
const MESSAGE_BYTES: Record<Exclude<Protocol, "processor">, number> = {
  vector: 100 * MiB,
  "otlp-grpc": 4_000_000,
  "otlp-http": 4_000_000,
  forward: 6_000_000,
};

const TOKEN_KEYS = {
  token: filledText,
  token_file: refined(textFile, ({ text }, place) => text.trim() || place.report("is empty")),
};

const nextHop = section(
  {
    tls: clientTls,
    ...TOKEN_KEYS,
    timeout: duration,
    max_message_bytes: size,
    concurrency: count,
    compression: choice(["none", "gzip"] as const),
  },
  (hop) => ({ ...hop.values, token: tokenOf(hop) }),
);

const listener = section(
  {
    protocol: choice(PROTOCOLS),
    listen: address,
    tls: listenerTls,
    ...TOKEN_KEYS,
    forward_to: address,
    next_hop: nextHop,
  },
  (listener): { options: ListenerOptions; place: Place } | undefined => {
    const { values, place } = listener;
    const [protocol, address] = [listener.required("protocol"), listener.required("listen")];
    const own = { tls: values.tls, token: tokenOf(listener) };
    if (protocol === "processor") {
      for (const key of ["forward_to", "next_hop"] as const) {
        if (listener.given(key)) place.of(key).report("has no meaning for processor, which answers with the records");
      }
      return address === undefined ? undefined : { options: { protocol, address, ...own }, place };
    }
    const target = protocol && listener.required("forward_to");
    if (target && isAnyPort(target)) place.of("forward_to").report("cannot have the port 0");
    if (!protocol || !address || !target) return undefined;
    const hop = values.next_hop;
    const nextHop: NextHopOptions = {
      address: target,
      tls: hop?.tls,
      token: hop?.token,
      timeoutMilliseconds: hop?.timeout ?? NEXT_HOP_MILLISECONDS,
      maxMessageBytes: hop?.max_message_bytes ?? MESSAGE_BYTES[protocol],
      concurrency: hop?.concurrency,
      compression: hop?.compression ?? "none",
    };
    return { options: { protocol, address, ...own, nextHop }, place };
  },
);

export const listeners = shaped<ListenerOptions[]>({ kind: "list", of: listener }, (node, place) => {
  if (node.kind === "list" && node.items.length === 0) return place.report("is empty");
  const all = list(listener, "protocol")(node, place);
  all?.forEach(({ options: { address, nextHop }, place }, index) => {
    const twin = all.slice(0, index).find(({ options }) => reaches(address, options.address));
    if (twin) place.of("listen").report(`is also the address of ${twin.place.name}`);
    const loop = nextHop && all.find(({ options }) => reaches(nextHop.address, options.address));
    if (loop) place.of("forward_to").report(`is the address of ${loop.place.name}, so records would come back`);
  });
  return all?.map(({ options }) => options);
});

function tokenOf({ values, place }: Pick<Section<typeof TOKEN_KEYS>, "values" | "place">): string | undefined {
  if (values.token && values.token_file) place.of("token_file").report("cannot be given beside token");
  return values.token ?? values.token_file;
}
