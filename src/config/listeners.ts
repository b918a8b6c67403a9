import { type ListenerOptions, PROTOCOLS } from "../transport/transport.js";
import { address, reaches } from "./address.js";
import { listenerName, namesOf } from "./listener-names.js";
import { OWN_RULE_KEYS } from "./listener-rules.js";
import { NEXT_HOP_KEYS, nextHopOf } from "./next-hop.js";
import { choice, durationOrZero } from "./scalars.js";
import { list, type Section, section, shaped } from "./setting.js";
import { listenerTls } from "./tls.js";
import { TOKEN_KEYS, tokenOf } from "./token.js";

const CONNECTION_AGE_MILLISECONDS = 5 * 60_000;

const KEYS = {
  name: listenerName,
  protocol: choice(PROTOCOLS),
  listen: address,
  tls: listenerTls,
  ...TOKEN_KEYS,
  max_connection_age: durationOrZero,
  ...NEXT_HOP_KEYS,
  ...OWN_RULE_KEYS,
};

/** A listener as it was read. Its rules also depend on the top level. */
export interface ListenerSection extends Section<typeof KEYS> {
  readonly name: string;
  /** Undefined where it has a mistake. */
  readonly endpoint: ListenerOptions | undefined;
}

const listener = section(KEYS, (listener) => ({ ...listener, endpoint: endpointOf(listener) }));

export const listeners = shaped<ListenerSection[]>({ kind: "list", of: listener }, (node, place) => {
  if (node.kind === "list" && node.items.length === 0) return place.report("is empty");
  const all = list(listener, "protocol")(node, place);
  if (!all) return undefined;
  all.forEach(({ endpoint, place }, index) => {
    const reachedBy = (address: string | undefined, among: typeof all) =>
      among.find(({ endpoint }) => address !== undefined && endpoint && reaches(address, endpoint.address));
    const twin = reachedBy(endpoint?.address, all.slice(0, index));
    if (twin) place.of("listen").report(`is also the address of ${twin.place.name}`);
    const loop = reachedBy(endpoint?.nextHop?.address, all);
    if (loop) place.of("forward_to").report(`is the address of ${loop.place.name}, so records would come back`);
  });
  const names = namesOf(all.map(({ values: { name, protocol }, place }) => ({ name, protocol, place })));
  return all.map((listener, index) => ({ ...listener, name: names[index]! }));
});

function endpointOf(listener: Section<typeof KEYS>): ListenerOptions | undefined {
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
    return address === undefined ? undefined : { protocol, address, ...own };
  }
  const target = protocol && listener.required("forward_to");
  const nextHop = protocol && target ? nextHopOf(protocol, target, listener) : undefined;
  return protocol && address && nextHop ? { protocol, address, ...own, nextHop } : undefined;
}
