import t from "tap";
import { compile, CompileError } from "loglathe";
import { dialectNamed } from "#dist/functions/dialects.js";
import { INTERNAL_ERROR } from "#dist/runtime/errors.js";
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

/** Whether the rules `ran` or were `refused`, and the `bugs` that showed. Constants meet theirs in the compiler. */
async function attempt(rules, record, options) {
  const bugsIn = (reports) => reports.map((report) => report?.message).filter((text) => text?.includes(INTERNAL_ERROR));
  try {
    const program = compile(rules, options);
    const results = await program.process([record]);
    await program.close();
    return { outcome: "ran", bugs: bugsIn([...program.warnings, ...results.map(({ error }) => error)]) };
  } catch (error) {
    const isPlaced = error instanceof CompileError && error.line <= rules.split("\n").length;
    return { outcome: "refused", bugs: isPlaced ? bugsIn(error.diagnostics) : [error.stack] };
  }
}

t.test("damaged rules compile and run, or are refused with a place in the text", async (t) => {
  const random = seeded();
  const outcomes = { ran: 0, refused: 0 };
  for (let round = 0; round < ROUNDS; round++) {
    const { rules: sound, record } = random.pick(programs);
    const rules = random.some(2, () => mutate).reduce((text) => mutate(random, text), mutate(random, sound));
    const { outcome, bugs } = await attempt(rules, record);
    if (bugs.length > 0) t.fail(rules, { bugs });
    outcomes[outcome]++;
  }
  t.ok(outcomes.ran > ROUNDS / 50 && outcomes.refused > ROUNDS / 50, JSON.stringify(outcomes));
});

t.test("a bug shows, in a record's run and in the compiler", async (t) => {
  const now = () => null.time;
  const bugs = [/null \(reading 'time'\)/];
  t.match(await attempt('e_set("x", dt_currentstamp())', {}, { now }), { outcome: "ran", bugs });
  t.match(await attempt('e_set("x", res_file(dt_currentstamp()))', {}, { now }), { outcome: "refused", bugs });
});
