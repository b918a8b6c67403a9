import { execFileSync } from "node:child_process";
import t from "tap";
import { Pattern } from "#dist/values/regex/pattern.js";
import { drawDenseText, drawNestedPattern, drawPattern, drawText } from "../../support/patterns.js";
import { seeded } from "../../support/random.js";

const PATTERNS = 10 * Number(process.env.DRAWS ?? 200);
const TEXTS = 4;

// CPython backtracks, so it is given up on where it takes too long.
const ORACLE = `
import json, re, signal, sys, warnings

def give_up(*_):
    raise TimeoutError

def shown(match):
    return match and [match.start(), match.group(), *match.groups()]

def outcome(source, text):
    try:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0.05)
        pattern = re.compile(source)
        single = [shown(find(text)) for find in (pattern.search, pattern.match, pattern.fullmatch)]
        result = [*single, [shown(match) for match in pattern.finditer(text)]]
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        return result
    except (re.error, TimeoutError, SystemError):
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)

warnings.simplefilter("ignore")
signal.signal(signal.SIGVTALRM, give_up)
json.dump([outcome(*case) for case in json.load(sys.stdin)], sys.stdout)
`;

function outcome(pattern, text) {
  const shown = (match) => match && [[...text.slice(0, match.index)].length, ...match];
  const single = [pattern.search(text), pattern.matchStart(text), pattern.matchWhole(text)].map(shown);
  return [...single, pattern.matches(text).map(shown)];
}

function compare(t, drawSource, drawSubject) {
  const sources = Array.from({ length: PATTERNS }, drawSource);
  const cases = sources.flatMap((source) => Array.from({ length: TEXTS }, () => [source, drawSubject()]));
  const options = { input: JSON.stringify(cases), maxBuffer: 2 ** 30 };
  const expected = JSON.parse(execFileSync(process.env.PYTHON ?? "python3", ["-c", ORACLE], options));
  const differences = [];
  let compared = 0;
  let pattern;
  for (const [index, [source, text]] of cases.entries()) {
    if (expected[index] === null) continue;
    if (pattern?.source !== source) pattern = new Pattern(source);
    if (!pattern.becomeLinear()) continue;
    compared++;
    const [ours, python] = [outcome(pattern, text), expected[index]].map((result) => JSON.stringify(result));
    if (ours !== python) differences.push({ source, text, ours, python });
  }
  differences.sort((one, other) => one.source.length - other.source.length);
  t.strictSame(differences.slice(0, 5), [], `${compared} cases, ${differences.length} differences`);
  t.ok(compared > cases.length / 2, "most cases were compared");
}

t.setTimeout(1_800_000);

t.test("all of the syntax", async (t) => {
  const random = seeded();
  compare(
    t,
    () => drawPattern(random).source,
    () => drawText(random),
  );
});

t.test("nested repeats, look-arounds, atomic groups and conditionals", async (t) => {
  const random = seeded();
  compare(
    t,
    () => drawNestedPattern(random),
    () => drawDenseText(random),
  );
});
