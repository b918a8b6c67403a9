import t from "tap";
import { passRecords, WIRES } from "../support/codecs.js";
import { mistakes, process } from "../support/rules.js";

const numbered = (count, make = (id) => ({ id })) => Array.from({ length: count }, (_, id) => make(String(id)));
const keptIds = async (rules, records) => (await process(rules, records)).map(({ record }) => record.id);

/** Within four standard deviations of what fair coins would keep. */
function isShare(t, kept, all, percent, label) {
  const share = percent / 100;
  t.ok(Math.abs(kept - all * share) <= 4 * Math.sqrt(all * share * (1 - share)), `${label}: ${kept} of ${all}`);
}

await t.test("it keeps the share, and a larger share keeps what a smaller one does", async (t) => {
  const records = numbered(10_000);
  for (const key of ["", ', key=v("id")']) {
    let smaller = [];
    for (const percent of [0, 0.5, 10, 50, 100]) {
      const kept = new Set(await keptIds(`e_sample(${percent}${key})`, records));
      isShare(t, kept.size, records.length, percent, percent + key);
      t.ok(smaller.every((id) => kept.has(id)));
      smaller = [...kept];
    }
  }
});

await t.test("equal keys share their fate, in every release", async (t) => {
  // From zlib.crc32 and MurmurHash3's last step, in Python.
  const expected = ["0", "2", "7", "14", "16", "17", "18", "19"];
  t.strictSame(
    await keptIds(
      'e_sample(30, key=v("id"))',
      numbered(20, (id) => ({ id, noise: Math.random() })),
    ),
    expected,
  );
  t.strictSame(await keptIds('e_sample(30, key=ct_int(v("id")))', numbered(20)), expected);
});

await t.test("records that lack the key are sampled one by one", async (t) => {
  isShare(t, (await keptIds('e_sample(20, key=v("trace"))', numbered(2000))).length, 2000, 20, "no key");
});

await t.test("without a key, what earlier rules do to a record does not count", async (t) => {
  const records = numbered(500);
  const kept = await keptIds("e_sample(30)", records);
  t.strictSame(await keptIds('e_set("u", str_uuid()); e_sample(30)', records), kept);
  t.equal((await keptIds('e_drop_fields("id"); e_sample(30)', records)).length, kept.length);
});

await t.test("a record that is sent again shares its fate, in any batch", async (t) => {
  const records = numbered(400, (id) => ({ id, level: "info" }));
  for (const codec of Object.keys(WIRES)) {
    const kept = async (batch) => (await passRecords(codec, "e_sample(30)", batch)).map(({ id }) => id).sort();
    const together = await kept(records);
    isShare(t, together.length, records.length, 30, codec);
    const again = [...(await kept(records.slice(150).reverse())), ...(await kept(records.slice(0, 150)))];
    t.strictSame(again.sort(), together, codec);
  }
});

await t.test("the order of a map does not count where senders do not keep it", async (t) => {
  const one = numbered(200, (id) => ({ id, user: { a: 1, b: 2 } }));
  const other = numbered(200, (id) => ({ user: { b: 2, a: 1 }, id }));
  t.strictSame(await keptIds("e_sample(30)", other), await keptIds("e_sample(30)", one));
  const viaRedpanda = async (records) => (await passRecords("redpanda", "e_sample(30)", records)).map(({ id }) => id);
  t.strictSame(await viaRedpanda(other), await viaRedpanda(one));
});

await t.test("each part of a split is judged apart", async (t) => {
  const list = JSON.stringify(numbered(30, (id) => id));
  const rules = 'e_split("a"); e_split("b"); e_sample(30)';
  const results = await process(rules, [{ a: list, b: list }]);
  isShare(t, results.length, 900, 30, "parts");
  t.equal(new Set(results.map(({ record }) => record.b)).size, 30, "not by the inner position alone");
  t.strictSame(await process(rules, [{ a: list, b: list }]), results);
});

await t.test("the percentage", async (t) => {
  for (const percent of ["101", "-1", '"half"', "None"])
    t.match(mistakes(`e_sample(${percent})`), [{ code: "E301" }], percent);
  t.match(await process('e_sample(v("rate"))', [{ rate: 0 }, { rate: "100" }, { rate: 200 }]), [
    { record: { rate: "100" } },
    { error: { message: "expected 0 to 100, got 200" } },
  ]);
});
