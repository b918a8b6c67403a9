import t from "tap";
import { checkExtractions, checkMistakes } from "../support/extraction.js";
import { transform } from "../support/rules.js";

t.test("e_kv", (t) =>
  checkExtractions(t, [
    ['e_kv("log")', 'a = 1 b="  x y " c=/p d=50%~/z', { a: "1", b: "x y", d: "50%~" }],
    ['e_kv("log")', "größe=groß 名=值 9a=1 __output__=x", { größe: "groß", 名: "值" }],
    ['e_kv("log")', "a=1 a=2", { a: "1" }],
    ['e_kv("log", mode="overwrite")', 'a=1 a=2 b=""', { a: "2", b: "" }],
    ['e_kv("log")', 'a="open b=2', { b: "2" }],
    ['e_kv("log")', 'a="b=2"', { a: "b=2" }],
    ['e_kv("log", escape=True)', String.raw`a="x\"y\\z" b="2"`, { a: String.raw`x"y\\z`, b: "2" }],
    ['e_kv("log", sep="=>|:", quote="$", escape=True)', String.raw`a=>1 b:$x\$ y$`, { a: "1", b: "x$ y" }],
    ['e_kv("log", quote="]")', "a=]x y]", { a: "x y" }],
    ['e_kv(["absent", "log"], prefix="1", suffix=" s")', "a=1", { "1a s": "1" }],
  ]),
);

t.test("e_kv reads a long word once", async (t) => {
  const [{ a }] = await transform('e_kv("log")', { log: `${"w".repeat(300_000)} a=1` });
  t.equal(a, "1");
});

t.test("e_kv_delimit", (t) =>
  checkExtractions(t, [
    ['e_kv_delimit("log")', 'a=/x?y\tb="1 c= =2 d', { a: "/x?y", b: '"1' }],
    ['e_kv_delimit("log", pair_sep="^|", kv_sep=":+")', "a::1 2^b:3|c:4", { a: "1 2", b: "3", c: "4" }],
    ['e_kv_delimit("log", kv_sep="-")', "user-id-7", { "user-id": "7" }],
    ['e_kv_delimit("log", prefix="p.")', "a=1 a=2 1b=3", { "p.a": "1" }],
  ]),
);

t.test("e_csv and its kin", (t) =>
  checkExtractions(t, [
    ['e_csv("log", "a,b,c")', '"x ""y""" z, b"c,"open, end', { a: 'x "y" z', b: 'b"c', c: "open, end" }],
    ['e_csv("log", "a,b")', '"1\n2",3\n4,5', { a: "1\n2", b: "3\n4" }],
    ['e_csv("log", "a,b,c", mode="add")', "1,", { a: "1", b: "" }],
    ['e_csv("log", ["a"], mode="add")', "", {}],
    ['e_csv("log", ["a"], restrict=True)', "1,2", {}],
    ['e_csv("log", ["1 a", "b"], sep="😀", quote="\'")', "'😀'😀😁", { "1 a": "😀", b: "😁" }],
    ['e_psv("log", "a, b")', "1,2| 3 ", { a: "1,2", b: "3 " }],
    ['e_tsv("log", "a,b,c")', "1\t\t3", { a: "1", c: "3" }],
  ]),
);

t.test("names that a rule computes cannot set a mark", (t) =>
  checkExtractions(t, [['e_csv("log", v("log"))', "__output__,a", { a: "a" }]]),
);

t.test("e_syslogrfc", (t) => {
  const last = { _facility_: "23", _severity_: "7", _facilitylabel_: "local use 7 (local7)" };
  return checkExtractions(t, [
    [
      'e_syslogrfc("log", "SYSLOGRFC3164", {"_severitylabel_": "s"})',
      191,
      { ...last, s: "Debug: debug-level messages" },
    ],
    ...["192", "-1", "1.5", "<13>", ""].map((priority) => ['e_syslogrfc("log", "SYSLOGRFC5424")', priority, {}]),
  ]);
});

t.test("mistakes are found at compile time", async (t) =>
  checkMistakes(t, [
    ['e_kv("log", sep="(=|:)")', /must not capture/],
    ['e_kv_delimit("log", pair_sep="")', /at least one character/],
    ['e_csv("log", "a", sep="||")', /expected one character, got "\|\|"/],
    ['e_syslogrfc("log", "5424")', /is not one of/],
    ['e_syslogrfc("log", "SYSLOGRFC5424", {"severity": "s"})', /"severity" is not one of/],
  ]),
);
