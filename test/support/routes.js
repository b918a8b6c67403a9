import { once } from "node:events";
import { folderWith } from "./folder.js";
import { PEERS } from "./peers/index.js";
import { startSidecar } from "./sidecar.js";

export const MARK = 'e_set("seen", "yes")';
export const marked = (records) => records.map((record) => ({ ...record, seen: "yes" }));

/**
 * One real sidecar with a route for each peer in `names`: a sender, a listener and a next hop. `listener` and `nextHop`
 * are further keys of the configuration, the latter perhaps by the route's index; `sender` and `hop` are options of the
 * peers.
 */
export async function startRoutes(t, keys = {}, options = {}) {
  const { names = Object.keys(PEERS), isUnix = false, files, listener, nextHop, sender, hop: hopOptions } = options;
  const folder = folderWith(t, files);
  const addressOf = (name) => (isUnix ? `unix:${folder}/${name}.sock` : "127.0.0.1:0");
  const hops = await Promise.all(
    names.map((name) => PEERS[name].startNextHop?.({ ...hopOptions, address: addressOf(`${name}-hop`) })),
  );
  t.teardown(() => Promise.all(hops.map((hop) => hop?.stop())));
  const listeners = names.map((name, index) => ({
    protocol: PEERS[name].protocol,
    listen: addressOf(name),
    ...listener,
    ...(hops[index] && {
      forward_to: hops[index].address,
      next_hop: typeof nextHop === "function" ? nextHop(index) : nextHop,
    }),
  }));
  const config = { rules: MARK, ...keys, listeners };
  const sidecar = await startSidecar(t, config, { folder, launcher: options.launcher, env: options.env });
  const bound = (await sidecar.logged("listening")).listeners;
  const routes = names.map((name, index) => new Route(t, name, bound[index], hops[index], sender));
  return { sidecar, config, routes, relays: routes.filter(({ hop }) => hop) };
}

/** Runs `check` as a subtest for each route, with a next hop that has taken nothing and takes everything. */
export function forEach(t, title, routes, check) {
  return t.test(title, async (t) => {
    for (const route of routes) {
      route.reset();
      await t.test(route.name, (t) => check(t, route));
    }
  });
}

class Route {
  #t;
  #senderOptions;
  /** What the processor has, in place of a next hop. */
  #replies = [];

  constructor(t, name, { address, name: listener }, hop, senderOptions) {
    [this.#t, this.#senderOptions] = [t, senderOptions];
    Object.assign(this, { name, peer: PEERS[name], address, listener, hop });
    this.sender = this.connect();
  }

  /** A sender with a connection of its own. */
  connect(options = this.#senderOptions) {
    const { send, close } = this.peer.connect(this.address, options);
    this.#t.teardown(close);
    return {
      close,
      /** Takes records, or a payload. */
      send: async (records, options) => {
        const answer = await send(Array.isArray(records) ? this.peer.build(records) : records, options);
        if (!this.hop && answer.outcome === "taken") this.#replies.push({ payload: answer.reply });
        return answer;
      },
    };
  }

  async outcome(records, options) {
    return (await this.sender.send(records, options)).outcome;
  }

  /** The records that have come out since it was last asked. */
  arrivals() {
    return (this.hop?.taken ?? this.#replies).splice(0).flatMap(({ payload }) => this.peer.read(payload));
  }

  /** Waits for `count` records, and gives all that have come out. */
  async untilArrived(count) {
    const records = this.arrivals();
    while (records.length < count) {
      await once(this.hop, "taken");
      for (const record of this.arrivals()) records.push(record);
    }
    return records;
  }

  get lastReply() {
    return this.#replies.at(-1).payload;
  }

  /** The name of the metric that counts these answers. */
  requests(verdict, cause = "") {
    return `loglathe_requests_total{listener="${this.listener}",verdict="${verdict}",cause="${cause}"}`;
  }

  reset() {
    this.#replies = [];
    if (this.hop) Object.assign(this.hop, { taken: [], answer: () => "take" });
  }
}
