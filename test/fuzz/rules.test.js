import t from "tap";
import { compile, CompileError } from "loglathe";
import { INTERNAL_ERROR } from "#dist/engine/record-run.js";
import { dialectNamed } from "#dist/functions/dialects.js";
import { seeded } from "../support/random.js";

const ROUNDS = 1500 * Number(process.env.FUZZ_ROUNDS ?? 1);
const PIECES = [
  ...`()[]{},:="'\\#\n -.*`,
  '"""',
  "r",
  "b",
  " not ",
  " and ",
  "==",
  "0x",
  "1e",
  "None",
  "DROP",
  "😀",
  "\0",
  "${",
  "\\u",
];

const programs = [...dialectNamed("sls").functions.values()].flatMap(({ kind, examples }) =>
  examples
    .filter(({ gives }) => gives !== undefined)
    .map(({ code, record = {} }) => ({ rules: kind === "operation" ? code : `e_set("x", ${code})`, record })),
);

function mutate(random, text) {
  const at = random.below(text.length + 1);
  const inserted = random.chance(0.3) ? random.pick(programs).rules : random.pick(PIECES);
  return text.slice(0, at) + (random.chance(0.7) ? inserted : "") + text.slice(at + random.below(4));
}

t.test("damaged rules compile and run, or are refused with a place in the text", async (t) => {
  const random = seeded();
  const outcomes = { ran: 0, refused: 0 };
  for (let round = 0; round < ROUNDS; round++) {
    const { rules: sound, record } = random.pick(programs);
    const rules = random.some(2, () => mutate).reduce((text) => mutate(random, text), mutate(random, sound));
    try {
      const program = compile(rules);
      const results = await program.process([record]);
      if (results[0]?.error?.message.startsWith(INTERNAL_ERROR)) t.fail(rules, results[0]);
      await program.close();
      outcomes.ran++;
    } catch (error) {
      if (!(error instanceof CompileError) || error.line > rules.split("\n").length) t.fail(rules, { error });
      outcomes.refused++;
    }
  }
  t.ok(outcomes.ran > ROUNDS / 50 && outcomes.refused > ROUNDS / 50, JSON.stringify(outcomes));
});
