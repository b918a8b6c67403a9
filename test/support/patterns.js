/** Random regular expressions in Python's syntax, and texts that they have a fair chance to match. */

const COMMON = [..."aaabbbcAB12 _-\n"];
const RARE = [..."éÉßẞſKkKsSıİiIσςΣ汉😀𝐀٣²\u00a0\u2028\x1c\r.{}]‿\u0345", "\udc80"];
const CLASSES = ["\\d", "\\D", "\\w", "\\W", "\\s", "\\S"];
const ESCAPES = ["\\n", "\\x61", "\\141", "\\0", "\\u00e9", "\\U0001F600", "\\-", "\\ ", "\\.", "\\#", "\\é"];
const RANGES = ["a-c", "A-Z", "0-9", "j-t", "à-ÿ", "α-ω", "一-龥", "😀-🙏", " -~", "\\b", "^", "["];
const ANCHORS = ["^", "$", "\\A", "\\Z", "\\b", "\\b", "\\B"];
const COUNTS = ["*", "*", "+", "+", "?", "?", "{2}", "{,2}", "{1,}", "{1,3}", "{0}", "{,}"];
const ODDITIES = ["{", "{}", "{a}", "{1,x}", "}", "]", "(?#note)", " ", "#b\n"];
const GLOBAL_FLAGS = ["(?i)", "(?i)", "(?m)", "(?s)", "(?x)", "(?a)", "(?ai)", "(?ms)", "(?i)(?x)"];
const OPENERS = ["(?:", "(?:", "(?>", "(?=", "(?!", "(?i:", "(?-i:", "(?s:", "(?m:", "(?x:", "(?s-x:"];

export function drawText(random) {
  const rarity = random.pick([0, 0, 0.3]);
  return random.some(10, () => random.pick(random.chance(rarity) ? RARE : COMMON)).join("");
}

/** The pattern, and what a template or a back-reference can call its groups. */
export function drawPattern(random) {
  const { chance, pick, some } = random;
  const groups = [];
  let opened = 0;

  const character = () => pick(chance(0.15) ? RARE : COMMON);
  const member = () => pick([character, character, () => pick(RANGES), () => pick(CLASSES), () => pick(ESCAPES)])();
  const set = () => `[${chance(0.3) ? "^" : ""}${member()}${some(2, member).join("")}]`;
  const single = () =>
    pick([character, character, character, set, () => pick([...CLASSES, ".", "."]), () => pick(ESCAPES)])();

  function group(depth) {
    const number = ++opened;
    const name = chance(0.3) ? `g${number}` : undefined;
    const source = `(${name ? `?P<${name}>` : ""}${alternation(depth + 1)})`;
    groups.push(name ?? number);
    return source;
  }

  function reference(depth) {
    const target = pick(groups);
    if (chance(0.4)) return `(?(${target})${sequence(depth + 1)}${chance(0.7) ? `|${sequence(depth + 1)}` : ""})`;
    return typeof target === "string" ? `(?P=${target})` : `(?:\\${target})`;
  }

  function lookBehind() {
    const body = `[${member()}]${pick(["", "{2}", "\\w", "\\b"])}`;
    if (chance(0.7)) return `(?<${pick("=!")}${body})`;
    groups.push(++opened);
    return `(?<=(${body})${pick(["", "{2}"])})`;
  }

  function atom(depth) {
    if (groups.length > 0 && depth < 3 && chance(0.15)) return reference(depth);
    if (depth >= 3 || chance(0.6)) return single();
    if (chance(0.1)) return lookBehind();
    return chance(0.55) ? group(depth) : `${pick(OPENERS)}${alternation(depth + 1)})`;
  }

  function item(depth) {
    if (chance(0.12)) return pick(chance(0.75) ? ANCHORS : ODDITIES);
    const openedBefore = opened;
    const repeated = atom(depth);
    // In a possessive repeat CPython 3.11 lets a round that failed spoil the groups, so it is no oracle there.
    const possessive = opened === openedBefore ? "+" : "";
    return repeated + (chance(0.45) ? pick(COUNTS) + pick(["", "", "", "", "?", "?", possessive]) : "");
  }

  function sequence(depth) {
    return chance(0.05) ? "" : item(depth) + some(depth === 0 ? 2 : 1, () => item(depth)).join("");
  }

  function alternation(depth) {
    return sequence(depth) + (chance(0.25) ? `|${alternation(depth)}` : "");
  }

  return { source: (chance(0.3) ? pick(GLOBAL_FLAGS) : "") + alternation(0), groups };
}

const DENSE_ATOMS = [..."aaabb.", "[ab]", "[^a]", "\\w", "\\s", "😀"];
const DENSE_COUNTS = ["*", "*", "+", "+", "?", "{2}", "{0,2}", "{2,3}", "{2,}", "{1,300}"];

/** Text for `drawNestedPattern`. */
export function drawDenseText(random, longest = 7) {
  return random.some(longest, () => random.pick([..."aaaaabbb \n😀"])).join("");
}

/** A pattern of few letters and much nesting, so that it has many ways to match. It has no back-reference. */
export function drawNestedPattern({ chance, pick, some }) {
  let groups = 0;
  const closed = [];

  function group(readBody) {
    const number = ++groups;
    const source = `(${readBody()})`;
    closed.push(number);
    return source;
  }

  function atom(depth, isInLook) {
    if (depth >= 3 || chance(0.35)) return pick(DENSE_ATOMS);
    const inner = (inLook = isInLook) => alternation(depth + 1, inLook);
    if (chance(0.4)) return group(inner);
    if (chance(0.1)) return `(?<${pick("==!")}${group(() => pick(DENSE_ATOMS))}(?=${inner(true)}))`;
    if (closed.length > 0 && !isInLook && chance(0.15)) return `(?(${pick(closed)})(?:${inner()})|(?:${inner()}))`;
    return chance(0.3) ? `(?${pick("==!")}${inner(true)})` : `(?${pick("::>")}${inner()})`;
  }

  function item(depth, isInLook) {
    if (chance(0.08)) return pick(ANCHORS);
    return atom(depth, isInLook) + (chance(0.55) ? pick(DENSE_COUNTS) + pick(["", "", "?"]) : "");
  }

  function alternation(depth, isInLook) {
    const items = chance(0.05) ? [] : [item(depth, isInLook), ...some(1, () => item(depth, isInLook))];
    return items.join("") + (chance(0.25) ? `|${alternation(depth, isInLook)}` : "");
  }

  return alternation(0, false);
}
