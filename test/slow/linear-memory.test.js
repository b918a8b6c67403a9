import { execFileSync } from "node:child_process";
import t from "tap";

const raw = String.raw;
const MODULE = import.meta.resolve("#dist/values/regex/pattern.js");

/** The length of each group, in a process whose heap holds little more than the text and the cache. */
function searchInSmallHeap(source, makeText) {
  const script = `
    import { Pattern } from ${JSON.stringify(MODULE)};
    const match = new Pattern(${JSON.stringify(source)}).search((${makeText})(16 * 1024 * 1024));
    console.log(JSON.stringify(match?.map((group) => group.length) ?? null));`;
  return JSON.parse(execFileSync(process.execPath, ["--max-old-space-size=64", "--input-type=module", "-e", script]));
}

t.setTimeout(300_000);

t.test("a value of 16 MiB is matched in a heap of 64 MiB", async (t) => {
  const words = (size) => "abc ".repeat(size / 4);
  t.strictSame(searchInSmallHeap(raw`^(\w+\s?)+$`, words), [2 ** 24, 4]);
  t.equal(searchInSmallHeap(raw`^(\w+\s?)+!`, words), null);
  t.strictSame(searchInSmallHeap(raw`^(?:(a)|[^a])*$`, words), [2 ** 24, 1], "a pattern that does not suit V8");
  t.strictSame(searchInSmallHeap(raw`^(?:(\w)\w\w )*$`, words), [2 ** 24, 1], "V8's stack is full");
});

t.test("a pattern with a new set of states at each position does not fill the heap", async (t) => {
  const noise = (size) => {
    let state = 1;
    const letters = Buffer.alloc(size / 16).map(() => ((state = (state * 48271) % 2147483647) & 64 ? 97 : 98));
    return `${"a".repeat(41)}${letters.toString()}`;
  };
  t.strictSame(searchInSmallHeap("^(a|a|b){40}a", noise), [41, 1]);
});
