// Each short cut over bytes must give what the general way gives.
import t from "tap";
import { Attempt } from "#dist/kernel/layout.js";
import { withScratch } from "#dist/kernel/lease.js";
import { Workspace } from "#dist/record/workspace.js";
import { Cells } from "#dist/values/cells.js";
import { FirstWay } from "#dist/values/regex/first-way.js";
import { Pattern } from "#dist/values/regex/pattern.js";
import { Span } from "#dist/values/span.js";
import { compileStrptime } from "#dist/values/time/strptime.js";
import "../support/checked-kernel.js";
import { damaged } from "../support/documents.js";
import { FUZZ_ROUNDS } from "../support/mutation.js";
import { drawPattern, drawText } from "../support/patterns.js";
import { seeded } from "../support/random.js";

t.setTimeout(0);

const SETS = ["\\S", "\\d", "\\w", "[^ ]", "[^b-]", "[a-c]", ".", "(?i:k)", "[é1]"];
const COUNTS = ["", "+", "*", "*?", "+?", "{2}", "{1,3}", "{2,}", "?", "{1,2}?"];
const LITERALS = ["a", "b", " ", "-", "ab", "é", "汉", "\\n", "a".repeat(17)];

function drawRow(random) {
  const item = () => (random.chance(0.5) ? random.pick(LITERALS) : random.pick(SETS) + random.pick(COUNTS));
  const items = random.some(4, () => (random.chance(0.5) ? `(${item()}${random.some(1, item)})` : item()));
  return random.pick(["", "", "^", "(?m)^"]) + items.join("") + random.pick(["", "", "$", "\\Z"]);
}

function outcomeOf(work) {
  try {
    return JSON.stringify(work());
  } catch (error) {
    return error.message;
  }
}

t.test("where a pattern's first way decides, the engine agrees", async (t) => {
  const random = seeded();
  const decided = { [Attempt.Matches]: 0, [Attempt.CannotMatch]: 0, [Attempt.Undecided]: 0 };
  for (let round = 0; round < FUZZ_ROUNDS * 5; round++) {
    const source = random.chance(0.8) ? drawRow(random) : drawPattern(random).source;
    if (outcomeOf(() => new Pattern(source).source) !== JSON.stringify(source)) continue;
    const [pattern, firstWay] = [new Pattern(source), FirstWay.of(source)];
    for (let tries = 0; firstWay && tries < 20; tries++) {
      const text = random.some(2, () => (random.chance(0.2) ? "a".repeat(17) : drawText(random))).join("");
      withScratch(() => {
        const subject = Span.of(text);
        const outcome = firstWay.attempt(subject);
        decided[outcome]++;
        if (outcome === Attempt.Undecided) return;
        const textOf = (_, group) => {
          const row = new Workspace().newRow();
          firstWay.describe([group], subject.kind, row);
          return new Cells(row, 1).at(0).text();
        };
        const groups = outcome === Attempt.Matches ? Array.from({ length: pattern.groupCount + 1 }, textOf) : null;
        if (JSON.stringify(groups) !== JSON.stringify(pattern.search(text))) t.fail(source, { text, groups });
      });
    }
  }
  t.ok(Math.min(...Object.values(decided)) > FUZZ_ROUNDS, JSON.stringify(decided));
});

t.test("a time is read alike from its bytes and from its text", async (t) => {
  const random = seeded();
  const samples = {
    "%d/%b/%Y:%H:%M:%S %z": "18/Oct/2026:04:30:23 -0830",
    "%Y-%m-%dT%H:%M:%S": "2024-02-29T23:59:59",
    "%Y%m%d%H%M": "202401111011",
    "%a %b  %d %I:%M %Y": "Mon Dec 21 12:05 2026",
    "%Y %j%z": "2024 366+0000",
  };
  for (const [format, sample] of Object.entries(samples)) {
    const layout = compileStrptime(format);
    const texts = [sample, ...Array.from({ length: FUZZ_ROUNDS * 3 }, () => damaged(random, sample, "01369 +-:tOJé"))];
    const fromBytes = (text) => outcomeOf(() => withScratch(() => layout.parse(Span.of(text)).text()));
    const differs = (text) => fromBytes(text) !== outcomeOf(() => layout.parse(text).text());
    t.strictSame(texts.filter(differs), [], format);
  }
});
