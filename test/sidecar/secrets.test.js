import t from "tap";
import { Planter } from "../support/leaks.js";
import { PEERS } from "../support/peers/index.js";
import { seeded } from "../support/random.js";
import { startSidecar } from "../support/sidecar.js";

const RULES = String.raw`
e_if(e_has("fails"), e_set("n", ct_int(v("password"))))
e_if(e_has("slow"), e_regex("slow", r"(?i)(a+)+\1(?=b)", "x"))
e_redact()`;

for (const onError of ["keep", "route", "drop"]) {
  await t.test(`no secret is in the output, the log or the metrics under ${onError}`, async (t) => {
    const peers = [PEERS.vector, PEERS["otlp-grpc"], PEERS["otlp-http-json"], PEERS.forward];
    const hops = await Promise.all(peers.map((peer) => peer.startNextHop({})));
    t.teardown(() => Promise.all(hops.map((hop) => hop.stop())));
    const listeners = peers.map(({ protocol }, index) => ({
      protocol,
      listen: "127.0.0.1:0",
      forward_to: hops[index].address,
    }));
    const config = {
      rules: RULES,
      on_error: onError,
      log_level: "debug",
      limits: { record_milliseconds: 100 },
      listeners,
    };
    const sidecar = await startSidecar(t, config);

    const plant = new Planter(seeded(13));
    const received = [];
    for (const [index, peer] of peers.entries()) {
      const sender = peer.connect(sidecar.addresses[index], {});
      const payload = peer.build(
        [{}, { fails: 1 }, { slow: "a".repeat(60) }].map((more) => ({ ...plant.values(false), ...more })),
      );
      t.match(await sender.send(payload), { outcome: "taken" });
      const records = hops[index].taken.flatMap(({ payload }) => peer.read(payload));
      t.equal(records.length, onError === "drop" ? 1 : 3);
      // The answer to a malformed request is logged, and may be logged by its sender too.
      const { detail } = await sender.send(payload.subarray(0, -3));
      received.push(
        detail,
        hops[index].taken.map(({ payload }) => peer.read(payload)),
      );
      sender.close();
    }
    const metrics = (await sidecar.admin("/metrics")).body;
    await sidecar.stop();
    t.ok(sidecar.log.some(({ message }) => message === "records failed"));
    t.strictSame(plant.leaksIn(Buffer.from(JSON.stringify([received, metrics, sidecar.log]))), []);
  });
}
