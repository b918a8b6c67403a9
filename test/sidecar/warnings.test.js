import t from "tap";
import { startSidecar } from "../support/sidecar.js";

const config = (rules) => ({
  rules,
  params: { salt: "pepper" },
  listeners: [{ protocol: "processor", listen: "127.0.0.1:0" }],
});

await t.test("warnings are logged at the start and on a reload, without a word of the rules", async (t) => {
  const sidecar = await startSidecar(t, config(""));
  sidecar.configure(config('KEEP\ne_drop("key == hunter2 ${salt}")'));
  sidecar.child.kill("SIGHUP");
  await sidecar.logged("reloaded");
  t.strictSame(
    sidecar.log
      .filter(({ warnings }) => warnings)
      .slice(0, 2)
      .map(({ warnings }) => warnings),
    [
      [{ code: "W404", meaning: "the rules are empty", line: 1, column: 1 }],
      [{ code: "W410", meaning: "a condition is always true or always false", line: 2, column: 8 }],
    ],
  );
  t.notMatch(JSON.stringify(sidecar.log), /hunter2|pepper/);
});
