import { readdirSync, readFileSync } from "node:fs";
import t from "tap";
import { follow, readPage, sectionsOf } from "../../support/manual.js";

const page = readPage("troubleshooting");

t.setTimeout(300_000);
t.jobs = 4;
for (const { title, blocks } of sectionsOf(page).filter(({ text }) => text.includes("```console"))) {
  t.test(title, { timeout: 120_000 }, async (t) => t.ok(await follow(t, blocks)));
}

t.test("the log messages and metrics that the page names exist", async (t) => {
  const files = readdirSync("src", { recursive: true }).filter((path) => path.endsWith(".ts"));
  const source = files.map((path) => readFileSync(`src/${path}`, "utf8")).join("");
  const messages = [...page.matchAll(/logs\s+`([^`]+)`/g)].map(([, message]) => `"${message}"`);
  t.ok(messages.length >= 6);
  for (const message of messages) t.ok(source.includes(message), message);
  // The source puts the names of metrics together from parts, so the table of metrics stands for it.
  for (const metric of page.match(/`loglathe_\w+`/g)) t.ok(readPage("operations").includes(metric), metric);
});
