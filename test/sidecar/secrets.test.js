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

await t.test("no part of a secret is left where an oversized Forward entry is cut", async (t) => {
  const KEPT_BYTES = 16 * 1024;
  const peer = PEERS.forward;
  const hop = await peer.startNextHop({});
  t.teardown(() => hop.stop());
  const listeners = [{ protocol: "forward", listen: "127.0.0.1:0", forward_to: hop.address }];
  const sidecar = await startSidecar(t, { rules: "e_redact()", limits: { request_bytes: 2 ** 21 }, listeners });
  const sender = peer.connect(sidecar.addresses[0], {});
  t.teardown(() => sender.close());

  // Each of these goes on for four more characters after the cut.
  const secrets = ["4111 1111 1111 1111", "ana.o'neill@example.com", "+1 (415) 555-0100", "db://app:hunter$2!x@db"];
  const texts = ["word ", "文字"].flatMap((filler) =>
    secrets.map((secret) => {
      const room = KEPT_BYTES - (secret.length - 4);
      const count = Math.floor(room / Buffer.byteLength(filler));
      return " ".repeat(room % Buffer.byteLength(filler)) + filler.repeat(count) + secret;
    }),
  );
  const record = { texts, password: "x".repeat(2 ** 21), to: "ana@example.com" };
  t.match(await sender.send(peer.build([record])), { outcome: "taken" });
  const [arrived] = hop.taken.flatMap(({ payload }) => peer.read(payload));
  t.match(arrived, { password: "[REDACTED]", to: "[REDACTED]", __error__: /request_bytes/ });
  t.strictSame(
    arrived.texts.map((text) => [text.length > 5000, text.replace(/word |文字/g, "").trim()]),
    texts.map(() => [true, ""]),
  );
});
