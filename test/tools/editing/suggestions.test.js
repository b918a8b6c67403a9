import t from "tap";
import { DIALECT_NAMES } from "#dist/functions/dialect-names.js";
import { surroundings } from "#dist/tools/editing/caret.js";
import { vocabularyOf } from "#dist/tools/editing/dialect-vocabulary.js";
import { narrow, replacedSpan, suggest } from "#dist/tools/editing/suggestions.js";

/** `|` marks the caret. */
function at(marked, dialect = "sls") {
  const [text, offset] = [marked.replace("|", ""), marked.indexOf("|")];
  const place = surroundings(text, offset, vocabularyOf(dialect));
  const offered = narrow(suggest(place, vocabularyOf(dialect)), place.typed?.text ?? "").map(({ text }) => text);
  const { start, end } = replacedSpan(offered[0] ?? "", text, offset, place);
  return { place, offered, accepted: text.slice(0, start) + offered[0] + text.slice(end) };
}

t.test("the first suggestion takes the place of the word", async (t) => {
  for (const [marked, accepted, dialect] of [
    ["e_se|", "e_set"],
    ['e_se|arch("a")', 'e_set("a")'],
    ['e_set("a", str_upp|)', 'e_set("a", str_upper)'],
    ['e_set("a", 1, mo|="add")', 'e_set("a", 1, mode="add")'],
    ['e_set("a", 1, mode=|)', 'e_set("a", 1, mode="overwrite")'],
    ['e_set("a", 1, mode="fi|', 'e_set("a", 1, mode="fill"'],
    ['e_set("a", 1, mode="fi|")', 'e_set("a", 1, mode="fill")'],
    ["e_set('a', 1, mode='a|dd-auto')", "e_set('a', 1, mode='add')"],
    ['e_parse("m", "logf|")', 'e_parse("m", "logfmt")'],
    ['e_parse("m", ["klog", "sysl|"])', 'e_parse("m", ["klog", "syslog"])'],
    ['e_redact(types=["em|"])', 'e_redact(types=["email"])'],
    ['e_if(e_has("a"), DR|)', 'e_if(e_has("a"), DROP)'],
    ["e_drop_fields(F_TI|)", "e_drop_fields(F_TIME)"],
    ["// a (note\nfields_se|", "// a (note\nfields_set", "cls"],
  ])
    t.equal(at(marked, dialect).accepted, accepted, marked);
});

t.test("only what fits is offered", async (t) => {
  for (const [marked, name, isOffered] of [
    ["|", "v", false],
    ['e_set("a", |', "e_set", false],
    ["e_if(True, |", "v", false],
    ["e_if(True, |", "e_set", true],
    ['e_kv("a", mode="add", |', "mode=", false],
    ['e_kv("a", mode="add", |', "prefix=", true],
    ['e_kv("a", "=", |', "sep=", false],
    ['e_kv("a", |', "sep=", true],
    ["e_kv([|", "sep=", false],
  ])
    t.equal(at(marked).offered.includes(name), isOffered, `${name} at ${marked}`);
  for (const marked of ["# e_|", "KEEP # e_|\nKEEP", 'e_set("e_|")', 'e_set("a", """\ne_|\n""")', 'e_set("a", 1|'])
    t.strictSame(at(marked).offered, [], marked);
});

t.test("an unfinished statement does not hide the next", async (t) => {
  for (const before of ['e_set("a", v("b")', 'e_set("a', 'e_set("a",', "e_if(", ")))", 'e_set("a"\nKEEP']) {
    t.ok(at(`${before}\ne_dro|`).offered.includes("e_drop"), before);
    t.equal(at(`${before}\ne_kv("a", |`).place.parameter.name, "sep", before);
  }
  t.equal(at('e_set("a", v("b")\ne_dro|').place.callee, undefined);
  t.equal(at('e_if(e_has("a")\nand\ne_has("b"), |').place.parameter.type, "operation", "nor is a continued one cut");
});

t.test("the parameter at the caret is known", async (t) => {
  for (const [marked, name] of [
    ['e_set("a", 1, |', "key"],
    ['e_set("a", 1, "b", [1, 2, |', "value"],
    ['e_set("a,(", v("b", "c")|', "value"],
    ['e_set("a", 1, mode=|', "mode"],
    ['e_set("a", 1, mode="add", |', undefined],
  ])
    t.equal(at(marked).place.parameter?.name, name, marked);
});

t.test("in every dialect, each function is offered by its first letters", async (t) => {
  for (const dialect of DIALECT_NAMES) {
    const missed = vocabularyOf(dialect).functions.filter(({ name, kind }) => {
      const condition = dialect === "cls" ? "log_drop(" : "e_drop(";
      return !at(`${kind === "operation" ? "" : condition}${name.slice(0, 3)}|`, dialect).offered.includes(name);
    });
    t.strictSame(missed, [], dialect);
  }
});
