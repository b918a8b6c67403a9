import t from "tap";
import { follow, readPage, sectionsOf } from "../../support/manual.js";

t.test("the tutorial's commands print what it shows", async (t) => {
  // The pipeline needs Vector, so the interop suite runs it.
  const steps = sectionsOf(readPage("tutorial")).filter(({ title }) => !title.includes("pipeline"));
  const blocks = steps.flatMap((step) => step.blocks);
  t.ok((await follow(t, blocks)) >= 6);
});
