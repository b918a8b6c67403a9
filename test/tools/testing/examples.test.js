import { readFileSync } from "node:fs";
import t from "tap";
import { loglathe } from "../../support/cli.js";
import { readRecording } from "../../support/recordings.js";
import { readReply } from "../../support/wire/redpanda.js";

t.test("the examples' own tests pass, and reach all of their rules", async (t) => {
  const { status, stdout } = await loglathe(["test", "examples", "--require-coverage"]);
  t.equal(status, 0, "exit status", { stdout });
  t.match(stdout, /^passed +examples\/shop\/rules.test.yaml/m);
});

t.test("the demo's recording holds the records of batch.ndjson", async (t) => {
  const { batches } = await readRecording("examples/shop/recording");
  const lines = batches.flatMap(({ request }) => readReply(request).messages.map(({ bytes }) => `${bytes}\n`));
  t.equal(lines.join(""), readFileSync("examples/shop/batch.ndjson", "utf8"));
});
