// A view of the kernel's memory, an address or a name's id that is kept for too long fails only once in a long while.
import t from "tap";
import { kernel } from "#dist/kernel/kernel.js";
import { withScratch } from "#dist/kernel/lease.js";
import { pass, WIRES } from "../support/codecs.js";
import { FUZZ_ROUNDS } from "../support/mutation.js";
import { drawProgram, drawRecord } from "../support/programs.js";
import { seeded } from "../support/random.js";

t.setTimeout(0);
// Random programs draw warnings about their separators.
process.removeAllListeners("warning");

const NEWER_RULES = [
  "e_redact()",
  "e_flatten()",
  "e_unflatten()",
  "e_compact(in_text=True)",
  'e_drop_paths("**.a")',
  'e_keep_paths("**.b", "json")',
  'e_set_path("json.a.b", v("line"))',
  'e_move("outer.b", "json.b")',
];
const LIMITS = { record_milliseconds: 600_000 };

const random = seeded();
const cases = Array.from({ length: FUZZ_ROUNDS / 2 }, () => {
  const codec = random.pick(Object.keys(WIRES));
  const records = [drawRecord(random), { mail: { to: ["ann@example.org"], "é\n": "4111 1111 1111 1111" } }];
  const rules = [drawProgram(random), ...random.some(1, () => random.pick(NEWER_RULES))];
  return {
    codec,
    rules: (random.chance(0.5) ? rules : rules.reverse()).join("\n"),
    request: WIRES[codec].buildRequest([...records, drawRecord(random)]),
    types: random.pick(["text", "keep"]),
  };
});

async function outcomeOf({ codec, rules, request, types }) {
  const { messages, errors } = await pass(codec, rules, request, { types, now: () => 0, limits: LIMITS });
  return [Buffer.concat(messages).toString("latin1"), ...errors.map(({ message }) => message)].join("\n");
}

const expected = [];
for (const each of cases) expected.push(await outcomeOf(each));
await import("../support/moving-kernel.js");

await t.test("every call that may need room voids the views", async (t) => {
  withScratch(() => {
    const { words } = kernel;
    kernel.call.writeInteger(1);
    t.equal(words.length, 0);
  });
});

await t.test("random programs give the same while the kernel's memory moves", async (t) => {
  let differing = 0;
  for (const [index, each] of cases.entries()) {
    const found = await outcomeOf(each).catch((error) => error.stack);
    if (found !== expected[index] && differing++ < 5) t.equal(found, expected[index], `${each.codec}: ${each.rules}`);
  }
  t.equal(differing, 0);
});
