import t from "tap";
import { follow, readPage, sectionsOf } from "../../support/manual.js";

t.setTimeout(300_000);
t.test("the tutorial's commands print what it shows", { timeout: 300_000 }, async (t) => {
  // The pipeline needs Vector, so the interop suite runs it.
  const steps = sectionsOf(readPage("tutorial")).filter(({ title }) => !title.includes("pipeline"));
  const blocks = steps.flatMap((step) => step.blocks);
  t.ok((await follow(t, blocks)) >= 6);
});
