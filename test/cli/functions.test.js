import { spawnSync } from "node:child_process";
import t from "tap";
import { MAIN } from "../support/cli.js";

const functions = (...args) => spawnSync(process.execPath, [MAIN, "functions", ...args], { encoding: "utf8" });

await t.test("lists the dialect's functions by family", async (t) => {
  const { stdout, status } = functions("--dialect", "cls");
  t.equal(status, 0);
  t.match(stdout, /^Flow\n {2}t_if +Runs the operation/m);
  t.notMatch(stdout, /^ {2}e_if /m);
});

await t.test("describes one function", async (t) => {
  const { stdout } = functions("e_set");
  t.match(stdout, /^e_set\(key, value, \*more_pairs, mode="overwrite"\)\n\nWrites values to fields\.\n\nAll values/);
  t.match(stdout, /^Parameters\n {2}key +field name; repeats\n.*\n {2}mode +"overwrite" or .*; default "overwrite"$/m);
  t.match(stdout, '  e_set("env", "prod", "retries", 3)\n  # gives: {"env":"prod","retries":"3"}');
});

await t.test("searches names and summaries for a word that is no function's name", async (t) => {
  const named = (...args) => functions(...args).stdout.match(/(?<=^ {2})\w+/gm);
  const digests = named("MD5");
  t.ok(digests.includes("md5_encoding") && !digests.includes("e_set"), "by name, in any case");
  t.ok(named("fields writes values").includes("e_set"), "by words of the summary, in any order");
  t.match(
    functions("mask"),
    { stdout: /^ {2}e_redact /m, stderr: /^$/ },
    "by another language's name, with no complaint",
  );
});

await t.test("says what to do about a name that it lacks", async (t) => {
  t.match(functions("e_sett"), { status: 2, stdout: /^$/, stderr: "unknown function e_sett; did you mean e_set?" });
  t.match(functions("t_if"), { status: 2, stderr: "it is there with the dialect cls" });
});

await t.test("--grok lists the patterns with their fields, or those that have a word", async (t) => {
  t.match(functions("--grok").stdout, /^Java and Tomcat\n {2}JAVACLASS$/m);
  t.equal(functions("--grok", "redislog").stdout, "Redis\n  REDISLOG  pid timestamp\n");
  t.match(functions("--grok", "JAVACLAS_"), { status: 2, stderr: "did you mean JAVACLASS?" });
});
