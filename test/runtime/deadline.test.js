import t from "tap";
import { finishesWithin } from "#dist/runtime/deadline.js";
import { lazyPackage } from "#dist/runtime/lazy.js";
import { process } from "../support/rules.js";

t.test("a package that takes longer to load than the time-out is loaded whole", async (t) => {
  const slow = "Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1200); exports.isWhole = true;";
  const load = lazyPackage(`${t.testdir({ "slow.cjs": slow })}/slow.cjs`);
  let isWhole;
  t.ok(finishesWithin(1000, () => ({ isWhole } = load())));
  t.equal(isWhole, true);
});

t.test("the record that first needs a package comes out once, and right", async (t) => {
  const rules = 'e_coutput("copy")\ne_set("hex", bin2hex(str_encode("中", v("charset"))))';
  const results = await process(rules, [{ charset: "utf8" }, { charset: "gbk" }]);
  t.strictSame(
    results.map(({ record, output, error }) => error ?? output ?? record.hex),
    ["copy", "e4b8ad", "copy", "d6d0"],
  );
});
