// The delivery suite: numbered records flow over every protocol at once, through one fault after another.
import { EventEmitter, once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import t from "tap";
import { familyOf } from "../../bench/support/usage.js";
import { startRoutes } from "../support/routes.js";
import { startSidecar } from "../support/sidecar.js";

const BATCH = 5;
/** Requests that each protocol has out. */
const SENDERS = 32;
/** Batches that each protocol must get through after each fault. */
const BATCHES_AFTER = 64;
const RETRY_MILLISECONDS = 40;

/** Now and then one is large enough for its buffers to be freed on the way. */
const lengthOf = (n) => (n % 101 === 100 ? 70_000 : n % 50);
const recordOf = (n) => ({
  n,
  text: `record ${n} ${"é".repeat(lengthOf(n))}`,
  nested: { exact: 2n ** 62n + BigInt(n) },
});
const rulesOf = (version) => `e_set("version", "${version}")`;

/** Senders that do what a shipper does: each sends its batch until it is taken or refused for good. */
class Flow extends EventEmitter {
  counts = { sent: 0, taken: 0, retry: 0, drop: 0, unclear: 0 };
  acknowledged = [];
  #isFlowing = true;
  #senders;

  constructor(route) {
    super();
    this.route = route;
    // HTTP/1.1 has one request out on a connection.
    const connections = Array.from({ length: route.name.startsWith("otlp-http") ? SENDERS : 2 }, () => route.connect());
    this.#senders = Array.from({ length: SENDERS }, (_, index) => this.#send(connections[index % connections.length]));
  }

  async #send(sender) {
    while (this.#isFlowing) {
      const numbers = Array.from({ length: BATCH }, () => this.counts.sent++);
      const payload = this.route.peer.build(numbers.map(recordOf));
      let outcome;
      do {
        ({ outcome } = await sender.send(payload));
        if (outcome === "taken") this.acknowledged.push(...numbers);
        this.counts[outcome]++;
        this.emit("answer");
        await sleep(outcome === "retry" ? RETRY_MILLISECONDS : RETRY_MILLISECONDS / 2);
      } while (outcome === "retry" && !this.isAborted);
    }
  }

  async more(outcome, count) {
    const wanted = this.counts[outcome] + count;
    while (this.counts[outcome] < wanted) await once(this, "answer");
  }

  stop() {
    this.#isFlowing = false;
    return Promise.all(this.#senders);
  }
}

await t.test("every acknowledged record arrives intact, none is invented, and traffic resumes", async (t) => {
  // Unix sockets, because a port could go to another process while its owner is down.
  const started = await startRoutes(t, { rules: rulesOf(1) }, { isUnix: true });
  const { routes, relays } = started;
  let { sidecar, config } = started;
  const flows = routes.map((route) => new Flow(route));
  const relayed = flows.filter(({ route }) => route.hop);
  t.teardown(() => flows.forEach((flow) => void Object.assign(flow, { isAborted: true }).stop()));

  const more = (some, outcome, count) => Promise.all(some.map((flow) => flow.more(outcome, count)));
  const answerWith = (answer) => relays.forEach(({ hop }) => (hop.answer = answer));
  const restart = async () => (sidecar = await startSidecar(t, config, { folder: sidecar.folder }));
  /** So that the fault finds a request at each next hop. */
  const stallHops = async () => {
    const releases = relays.map(({ hop }) => hop.stall());
    await Promise.all(relays.map(({ hop }) => once(hop, "request")));
    return () => releases.forEach((release) => release());
  };
  const reload = async (changes) => {
    const reloaded = sidecar.after(() => sidecar.configure((config = { ...config, ...changes })), "reloaded");
    sidecar.signal("SIGHUP");
    await reloaded;
  };

  const faults = {
    async "the sidecar is killed"() {
      const release = await stallHops();
      await sidecar.stop("SIGKILL");
      release();
      await restart();
    },
    async "the sidecar is terminated"() {
      const release = await stallHops();
      await sidecar.after(() => sidecar.signal("SIGTERM"), "draining");
      release();
      t.strictSame([await sidecar.exited, sidecar.log.at(-1).message], [0, "stopped"]);
      await restart();
    },
    async "its worker is killed"() {
      const [, worker] = process.platform === "linux" ? familyOf(sidecar.child.pid) : [];
      if (worker) await sidecar.after(() => process.kill(worker, "SIGKILL"), /worker was lost/);
    },
    async "the rules are reloaded"() {
      const retries = () => flows.map(({ counts }) => counts.retry);
      const before = retries();
      await reload({ rules: rulesOf(2) });
      t.strictSame(retries(), before, "new rules cost no retry");
    },
    async "the listeners are renewed"() {
      const renew = (listener) => (listener.forward_to ? { ...listener, next_hop: { timeout: "29s" } } : listener);
      await reload({ rules: rulesOf(3), listeners: config.listeners.map(renew) });
      t.equal(sidecar.log.filter(({ message }) => message === "a listener was renewed").length, relays.length);
    },
    async "the next hop is stopped"() {
      await stallHops();
      await Promise.all(relays.map(({ hop }) => hop.stop()));
      await more(relayed, "retry", SENDERS * 2);
      answerWith(() => "take");
      await Promise.all(relays.map(({ hop }) => hop.start()));
    },
    async "the next hop is slow"() {
      answerWith(() => sleep(100, "take"));
      await more(relayed, "taken", SENDERS * 2);
    },
    async "the next hop refuses for now"() {
      answerWith(() => "busy");
      await more(relayed, "retry", SENDERS * 2);
      t.strictSame(new Set(flows.map(({ counts }) => counts.drop)), new Set([0]), "so far nothing was given up");
    },
    async "the next hop refuses for good"() {
      answerWith(() => "refuse");
      await Promise.all(relayed.map((flow) => flow.more(flow.route.name === "forward" ? "retry" : "drop", SENDERS)));
    },
  };

  await more(flows, "taken", BATCHES_AFTER);
  for (const [name, fault] of Object.entries(faults)) {
    await fault();
    answerWith(() => "take");
    await more(flows, "taken", BATCHES_AFTER);
    t.pass(`traffic resumes after ${name}`);
  }
  await Promise.all(flows.map((flow) => flow.stop()));
  await sidecar.untilMetric("loglathe_in_flight_bytes", (bytes) => bytes === 0);

  t.comment("protocol | sent | acknowledged | refused for good | retries | duplicates | lost | damaged or invented");
  for (const { route, counts, acknowledged } of flows) {
    const arrivals = route.arrivals();
    const numbers = new Set(arrivals.map(({ n }) => n));
    const isIntact = ({ version, ...record }) =>
      /^[123]$/.test(version) && record.n < counts.sent && isDeepStrictEqual(record, recordOf(record.n));
    const lost = acknowledged.filter((n) => !numbers.has(n)).length;
    const damaged = arrivals.filter((record) => !isIntact(record)).length;
    const [refused, duplicates] = [counts.drop * BATCH, arrivals.length - numbers.size];
    t.comment(
      [route.name, counts.sent, acknowledged.length, refused, counts.retry, duplicates, lost, damaged].join(" | "),
    );
    t.strictSame(
      {
        lost,
        damaged,
        unclear: counts.unclear,
        answered: acknowledged.length + refused,
        last: arrivals.at(-1).version,
      },
      { lost: 0, damaged: 0, unclear: 0, answered: counts.sent, last: "3" },
      route.name,
    );
  }
});
