import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import t from "tap";
import { launchPlayground } from "../support/playground.js";

const executablePath = process.env.PATH.split(delimiter)
  .map((folder) => join(folder, "chromium"))
  .find(existsSync);
if (!executablePath) throw new Error("chromium is not on the PATH");

const url = await launchPlayground(t);
// Playwright's own flags already turn off the browser's background traffic.
const browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
t.teardown(() => browser.close());
const page = await browser.newPage({ viewport: { width: 1280, height: 760 } });
page.setDefaultTimeout(120_000);

const complaints = [];
page.on("pageerror", (error) => complaints.push(error.message));
page.on("console", (message) => message.type() === "error" && complaints.push(message.text()));
page.on("request", (request) => request.url().startsWith(url) || complaints.push(request.url()));

const [rules, input] = ["Rules", "Input"].map((name) => page.getByRole("textbox", { name }));
const settled = () => page.locator('#output[aria-busy="false"]').waitFor();
const texts = (selector) => page.locator(selector).allTextContents();
const selected = () => rules.evaluate((area) => area.value.slice(area.selectionStart, area.selectionEnd));

async function enter(ruleText, inputText) {
  await rules.fill(ruleText);
  await input.fill(inputText);
  await settled();
}

t.test("it opens on an example, with a diff and an explanation", async (t) => {
  await page.goto(url);
  await settled();
  t.strictSame(await texts("#status"), ["3 in, 2 out, 1 dropped, 0 failed"]);
  t.strictSame(await texts("h3 .badge"), ["changed", "dropped", "unchanged"]);
  t.strictSame(await texts("ins .value"), ['"****1111"']);
  t.equal((await texts(".row .value"))[0], "9007199254740993");
  t.match(await texts(".is-refused"), [/user = "guest", because the mode fill-auto/]);
  t.match(await texts(".layer .operation"), ["e_drop", "e_regex", "e_if"]);
  await page.getByRole("button", { name: 'true: e_has("card")' }).press("Enter");
  t.equal(await selected(), 'e_has("card")');
});

t.test("a doubt about the data is shown until it is gone", async (t) => {
  const rules = String.raw`e_table_map(tab_parse_csv("id,team\n7,shop"), "id", "team")`;
  await enter(rules, '{"id":"007"}');
  t.match(await texts("#data-warnings p"), [/^Warning: .*zero/]);
  t.strictSame(await texts(".is-reason"), ['no match: no row has "007" in the column "id"']);
  await enter(rules, '{"id":"7"}');
  t.strictSame(await texts("#data-warnings p"), []);
});

t.test("a mistake is shown in its place", async (t) => {
  await enter('# 😀\ne_sett("a", 1)', "{}");
  t.strictSame(await texts(".underline-error"), ["e_sett"]);
  t.strictSame(await texts("#status"), ["1 error in the rules"]);
  await page.getByRole("button", { name: /2:1.*unknown function e_sett/ }).click();
  t.equal(await selected(), "e_sett");
});

t.test("a button corrects an error, or silences a warning", async (t) => {
  await enter('e_sett("a", "${salt}")', "{}");
  for (const name of ["Change to e_set", "Silence W401 here"]) {
    await page.getByRole("button", { name }).click();
    await settled();
  }
  t.equal(await rules.inputValue(), '# loglathe: ignore W401\ne_set("a", "${salt}")');
  t.strictSame(await texts("#problems li"), []);
});

t.test("a rule is written by keyboard, with completion and signatures", async (t) => {
  const { keyboard } = page;
  await enter("", "{}");
  await rules.pressSequentially("e_se");
  t.strictSame((await texts("#suggestions li > code")).slice(0, 1), ["e_set"]);
  await keyboard.press("Enter");
  await keyboard.type('"a", ');
  t.match(await texts("#signature mark"), [/^value: /]);
  await keyboard.type("1, mod");
  await keyboard.press("Tab");
  await keyboard.type('"fi');
  await keyboard.press("ArrowDown");
  await keyboard.press("Enter");
  await keyboard.type(")");
  t.equal(await rules.inputValue(), 'e_set("a", 1, mode="fill-auto")');
  await settled();
  t.strictSame(await texts("ins .name"), ["a"]);

  await keyboard.press("Enter");
  await keyboard.press("Control+Space");
  t.ok(await page.getByRole("listbox").isVisible());
  await keyboard.press("Escape");
  await keyboard.press("Tab");
  t.equal(await page.locator(":focus").getAttribute("id"), "format", "the editor is no trap");
});

t.test("the coloured text wraps as the textarea does", async (t) => {
  await enter(`e_set("a", "${"words and 日本語 ".repeat(400)}")\n\tDROP\n`, "{}");
  t.equal(await rules.evaluate((area) => area.scrollHeight - area.previousElementSibling.offsetHeight), 0);
});

t.test("record text is text", async (t) => {
  const markup = "<img src=x onerror=alert(1)>";
  await enter(`e_output(v("a"))\n# ${markup}`, JSON.stringify({ a: markup, [markup]: 1 }));
  t.equal(await page.locator("main img").count(), 0);
  t.equal((await texts(".row .value"))[0], `"${markup}"`);
  await page.getByRole("radio", { name: "Diff" }).press("ArrowRight");
  t.match(await page.locator("#ndjson").innerText(), `{"a":"${markup}"`);
  t.notOk(await page.locator("#cards").isVisible());
});

t.test("looking at an example does not lose the draft", async (t) => {
  await enter("KEEP", "{}");
  await page.getByLabel("Example").selectOption("Access log lines");
  t.match(await rules.inputValue(), /^e_regex/);
  await page.getByLabel("Example").selectOption("Your draft");
  t.equal(await rules.inputValue(), "KEEP");
});

t.test("the dialect and the settings count, and a reload keeps them", async (t) => {
  await page.getByLabel("Example").selectOption("Tencent CLS");
  await settled();
  t.strictSame(await texts("#status"), ["2 in, 1 out, 1 dropped, 0 failed"]);
  await page.getByRole("button", { name: "Settings" }).click();
  await page.getByLabel("Written values").selectOption("keep");
  await page.reload();
  await settled();
  t.match(await texts("#ndjson"), ['"alert":1}']);
  await page.getByLabel("Dialect").selectOption("sls");
  await settled();
  t.match(await texts("#status"), [/errors in the rules/]);
});

t.test("a draft is shared as a link, which another playground opens", async (t) => {
  await page.getByLabel("Example").selectOption("Nested fields and parameters");
  await input.fill('{"user":{"email":"日本語 😀"}}');
  await settled();
  const output = await texts("#ndjson");
  await page.getByRole("button", { name: "Share" }).click();
  await page.locator("#copied:not(:empty)").waitFor();
  const link = await page.getByLabel("Link").inputValue();

  const other = await browser.newPage();
  await other.goto(await launchPlayground(t, [link]));
  await other.locator('#example option[value="shared"]:checked').waitFor({ state: "attached" });
  await other.locator('#output[aria-busy="false"]').waitFor();
  t.strictSame(await other.locator("#ndjson").allTextContents(), output, "with its parameters");

  await page.keyboard.press("Escape");
  await enter("KEEP", "{}");
  await page.goto(link.slice(0, -8));
  await page.getByText("was it cut short?").waitFor();
  await page.goto(link);
  await page.locator('#example option[value="shared"]:checked').waitFor({ state: "attached" });
  t.match(await rules.inputValue(), /md5_encoding/);
  await page.getByLabel("Example").selectOption("Your draft");
  t.equal(await rules.inputValue(), "KEEP", "and the draft that was there is not lost");
  t.equal(page.url(), url, "nor replaced at a reload");
});

t.test("the page broke none of its policy, and asked no other host", async (t) => t.strictSame(complaints, []));
