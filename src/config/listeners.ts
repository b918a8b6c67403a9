import { type ListenerOptions, PROTOCOLS } from "../transport/transport.js";
import { address, reaches } from "./address.js";
import { NEXT_HOP_KEYS, nextHopOf } from "./next-hop.js";
import { choice, durationOrZero } from "./scalars.js";
import { list, type Place, section, shaped } from "./setting.js";
import { listenerTls } from "./tls.js";
import { TOKEN_KEYS, tokenOf } from "./token.js";

const CONNECTION_AGE_MILLISECONDS = 5 * 60_000;

const listener = section(
  {
    protocol: choice(PROTOCOLS),
    listen: address,
    tls: listenerTls,
    ...TOKEN_KEYS,
    max_connection_age: durationOrZero,
    ...NEXT_HOP_KEYS,
  },
  (listener): { options: ListenerOptions; place: Place } | undefined => {
    const { values, place } = listener;
    const [protocol, address] = [listener.required("protocol"), listener.required("listen")];
    const age = values.max_connection_age ?? CONNECTION_AGE_MILLISECONDS;
    const own = { tls: values.tls, token: tokenOf(listener), maxAgeMilliseconds: age || undefined };
    if (protocol === "forward" && listener.given("max_connection_age"))
      place.of("max_connection_age").report("has no meaning for forward, which cannot ask a sender to connect again");
    if (protocol === "processor") {
      for (const key of ["forward_to", "next_hop"] as const) {
        if (listener.given(key)) place.of(key).report("has no meaning for processor, which answers with the records");
      }
      return address === undefined ? undefined : { options: { protocol, address, ...own }, place };
    }
    const target = protocol && listener.required("forward_to");
    const nextHop = protocol && target ? nextHopOf(protocol, target, listener) : undefined;
    return protocol && address && nextHop ? { options: { protocol, address, ...own, nextHop }, place } : undefined;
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
