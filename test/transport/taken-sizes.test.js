import t from "tap";
import { TakenSizes } from "#dist/transport/delivery/taken-sizes.js";

t.test("the largest size is forgotten where a next hop takes nothing more", async (t) => {
  let now = 1000;
  t.capture(performance, "now", () => now);
  const sizes = new TakenSizes();
  sizes.noteTaken(500_000);
  now += 120_000;
  t.equal(sizes.largest, 500_000, "a short outage says nothing of its limit");
  now += 240_000;
  t.equal(sizes.largest, 0);
});
