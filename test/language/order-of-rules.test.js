import t from "tap";
import { compile } from "loglathe";
import { checkMistakes, checkSound } from "../support/diagnostics.js";

const ALERT = 'e_if(e_search("status >= 500"), e_output("alerts"))';
const REMOVE = 'e_drop_fields("token")';
const MASK = 'e_set("token", md5_encoding(v("token")))';

t.test("a record must not leave before a secret is hidden by hand", async (t) => {
  checkMistakes(t, [
    [`${ALERT}\n${REMOVE}`, "W407", /before token is removed \| move the rule that hides token above it/],
    [`${ALERT}\n${MASK}`, "W407", /before token is masked/],
    [`${ALERT}\ne_if(e_has("token"), ${MASK})`, "W407", /token is masked/],
    [`${ALERT}\ne_compose(${REMOVE}, e_set("a", 1))`, "W407", /token is removed/],
    ['e_coutput("copy")\ne_drop_paths("user.pin")', "W407", /user.pin is removed/],
    [`${ALERT}\ne_drop_fields("token", "password")\ne_redact()`, "W407", /token is removed/],
    [`e_if(e_has("a"), e_compose(${MASK}, e_output("a")))\n${ALERT}\n${REMOVE}`, "W407", /token is removed/],
  ]);
  checkSound(t, [
    `${REMOVE}\n${ALERT}`,
    `${ALERT}\ne_drop_fields("body")`,
    `${MASK}\n${ALERT}\n${REMOVE}`,
    `e_redact()\n${ALERT}\n${REMOVE}`,
    `e_if(e_has("a"), e_compose(${MASK}, e_output("a")))\n${REMOVE}`,
    `e_if(e_has("a"), e_compose(e_keep_fields("a"), e_output("a")))\n${REMOVE}`,
    `e_if(not e_has("token"), e_output("anonymous"))\n${REMOVE}`,
    `e_if_else(e_has("a"), e_output("a"), ${REMOVE})`,
    `${ALERT}\ne_if(e_search("status < 400"), ${REMOVE})`,
    `${ALERT}\ne_set("token", v("a"))\ne_set("b", v("token"))\n${REMOVE}`,
    'bls> e_drop_fields("a.b")',
  ]);
});

t.test("an operation in the place of a condition is told of pairs", async (t) => {
  checkMistakes(t, [
    ['e_if(e_has("a"), e_set("b", 1), e_set("c", 1), e_output("d"))', "E203", /^e_if takes pairs .* \| e_compose/],
    ['e_switch(e_has("a"), e_set("b", 1), KEEP, e_set("c", 1))', "E203", /^e_switch takes pairs/],
  ]);
});

t.test("an error on a field that has been split says so", async (t) => {
  const failure = async (split, field) => {
    const rules = compile(`${split}\ne_set("first", lst_get(v("${field}"), 0))`);
    return (await rules.process([{ tags: "red,green", other: "x" }]))[0].error.message;
  };
  t.match(await failure('e_split("tags")', "tags"), /"red"; e_split made a record of each element, .* in tags$/);
  t.match(await failure('e_split("tags", output="tag")', "tag"), /e_split made .* in tag$/);
  t.notMatch(await failure('e_split("tags", output="tag")', "tags"), /e_split/);
  t.notMatch(await failure('e_split("tags")', "other"), /e_split/);
  t.notMatch(await failure('e_if(e_has("a"), e_split("tags"))', "tags"), /e_split/);
});
