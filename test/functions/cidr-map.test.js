import t from "tap";
import { mistakes, process, transform } from "../support/rules.js";

async function lookUp(data, addresses, more = "") {
  const results = await process(
    `e_cidr_map(${data}, "ip", "net"${more})`,
    addresses.map((ip) => ({ ip })),
  );
  return results.map(({ record, error }) => error ?? record.net);
}

await t.test("the longest prefix wins, in whatever order the networks stand", async (t) => {
  const networks = Object.entries({
    ...{ "0.0.0.0/0": "any", "10.0.0.0/8": "corp", "10.1.0.0/16": "lab", "10.1.2.3": "host", "10.0.0.0/24": "first" },
    ...{ "255.255.255.254/31": "top", "2001:db8::/32": "doc", "2001:db8::1/128": "one", "ffff::/16": "last" },
  });
  const expected = {
    ...{ "0.0.0.0": "any", "9.255.255.255": "any", "10.0.0.0": "first", "10.0.1.0": "corp", "10.1.2.2": "lab" },
    ...{ "10.1.2.3": "host", "10.1.2.4": "lab", "10.2.0.0": "corp", "11.0.0.0": "any", "255.255.255.255": "top" },
    ...{
      "2001:DB8:0::1": "one",
      "2001:db8::2": "doc",
      "2001:db9::": undefined,
      "::": undefined,
      "::a01:203": undefined,
    },
    ...{
      "::ffff:10.1.2.3": "host",
      "2001:db8::1%eth0": "one",
      " 10.1.2.3 ": "host",
      [`ffff${":ffff".repeat(7)}`]: "last",
    },
  };
  for (const entries of [networks, networks.toReversed()])
    t.strictSame(
      await lookUp(JSON.stringify(Object.fromEntries(entries)), Object.keys(expected)),
      Object.values(expected),
    );
});

await t.test("networks as people write them", async (t) => {
  const data =
    '{"10.1.2.3/8": "a", "10.0.0.0/8": "again", " 11.0.0.0/255.0.0.0 ": "b", "::ffff:12.0.0.0/104": "c", "": "d"}';
  t.strictSame(await lookUp(data, ["10.9.9.9", "11.9.9.9", "12.9.9.9", ""]), ["a", "b", "c", undefined]);
  t.strictSame(await lookUp("{}", ["10.9.9.9", "::1"]), [undefined, undefined]);
});

await t.test("missing and mode", async (t) => {
  const data = '{"10.0.0.0/8": "corp"}';
  t.strictSame(await lookUp(data, ["8.8.8.8", "-", "10.0.0.0/8", null], ', missing="?"'), ["?", "?", "?", undefined]);
  t.strictSame(await lookUp(data, ["8.8.8.8"], ', missing=v("ip")'), ["8.8.8.8"]);
  const record = { ip: "10.0.0.1", net: "old" };
  t.strictSame(await transform(`e_cidr_map(${data}, "ip", "net")`, record), [record]);
  t.match(await transform(`e_cidr_map(${data}, "ip", "net", mode="overwrite")`, record), [{ net: "corp" }]);
});

await t.test("tables", async (t) => {
  t.strictSame(await lookUp(String.raw`tab_parse_csv("cidr,name\n10.0.0.0/8,corp")`, ["10.0.0.1"]), ["corp"]);
  const table = String.raw`tab_parse_csv("cidr,site,team\n10.0.0.0/8,Oslo,shop")`;
  const rules = `e_cidr_map(${table}, "ip", [("cidr", "net"), "team"], missing=["none", "nobody"])`;
  t.strictSame(await transform(rules, { ip: "10.0.0.1" }), [{ ip: "10.0.0.1", net: "10.0.0.0/8", team: "shop" }]);
  t.strictSame(await transform(rules, { ip: "::1" }), [{ ip: "::1", net: "none", team: "nobody" }]);
  t.match(mistakes(`e_cidr_map(${table}, "ip", "sight")`), [{ message: /no column "sight"/ }]);
});

await t.test("what is no network is a mistake in the rules", async (t) => {
  t.match(mistakes('e_cidr_map({"10.0.0.0/33": "a"}, "ip", "net")'), [
    { message: 'the key "10.0.0.0/33" is not a network' },
  ]);
  t.match(mistakes(String.raw`e_cidr_map(tab_parse_csv("a,b\n::/0,x\nlab,y"), "ip", "b")`), [
    { message: /row 2 .* "lab" is not/ },
  ]);
  t.match(mistakes(String.raw`e_cidr_map(tab_parse_csv("10.0.0.0/8,corp\n::/0,x"), "ip", "net")`), [
    { message: /first row names its columns, but starts with the network "10.0.0.0\/8"/ },
  ]);
  t.match(mistakes('e_cidr_map({"::/0": "a"}, "ip", ["a", "b"])'), [{ message: "must be one name" }]);
});
