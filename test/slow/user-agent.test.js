import t from "tap";
import { PatternSet } from "#dist/functions/user-agent/pattern-set.js";
import { uapRules } from "#dist/functions/user-agent/rules.js";
import { holds } from "#dist/values/regex/linear/alphabet.js";
import { parsePattern } from "#dist/values/regex/parser.js";
import { seeded } from "../support/random.js";
import { someUserAgent } from "../support/user-agents.js";

const AGENTS_A_RULE = 30 * Number(process.env.FUZZ_ROUNDS ?? 1);
// Lower case changes the length of İ, and makes an ASCII letter of the Kelvin sign.
const CHARACTERS = [...Array.from({ length: 95 }, (_, index) => 32 + index), 0x130, 0x212a, 0x624b];

const random = seeded();

/** Text that the node is likely to match. */
function textFor(node) {
  switch (node.kind) {
    case "set":
      node.members ??= CHARACTERS.filter((character) => holds(node.set, character));
      return String.fromCharCode(random.pick(node.members));
    case "sequence":
      return node.items.map(textFor).join("");
    case "alternation":
      return textFor(random.pick(node.items));
    case "group":
      return textFor(node.body);
    case "repeat": {
      const rounds = random.between(node.min, Math.min(node.max, node.min + 3));
      return Array.from({ length: rounds }, () => textFor(node.body)).join("");
    }
    default:
      return "";
  }
}

function agentFor(root) {
  const text = textFor(root);
  const cut = random.below(text.length);
  return random.pick([
    text,
    text,
    text.toUpperCase(),
    text.slice(0, cut) + text.slice(cut + 1),
    `${text} ${someUserAgent(random)}`,
    `${someUserAgent(random)} ${text}`,
  ]);
}

t.setTimeout(600_000);

for (const [section, rules] of Object.entries(uapRules())) {
  t.test(`${section}: agents made for each rule find the rule that the whole list finds`, async (t) => {
    const patterns = rules.map((rule) => new RegExp(rule.regex, rule.regex_flag));
    const set = new PatternSet(patterns);
    const differences = [];
    const unmatched = [];
    for (const pattern of patterns) {
      const { root } = parsePattern(pattern.source);
      const agents = Array.from({ length: AGENTS_A_RULE }, () => agentFor(root));
      // Alone, no earlier rule can hide that this one was skipped.
      const alone = new PatternSet([pattern]);
      if (!agents.some((agent) => pattern.test(agent))) unmatched.push(pattern.source);
      for (const agent of agents) {
        const isSameRule = (set.firstMatch(agent)?.index ?? -1) === patterns.findIndex((other) => other.test(agent));
        if (!isSameRule || Boolean(alone.firstMatch(agent)) !== pattern.test(agent)) differences.push(agent);
      }
    }
    t.strictSame(differences.slice(0, 5), [], `${patterns.length * AGENTS_A_RULE} agents`);
    t.strictSame(unmatched, [], "every rule has matched");
  });
}
