import t from "tap";
import { loglathe, parseLines } from "../support/cli.js";
import { folderWith } from "../support/folder.js";

const gbk = (text) => Buffer.from(text.replace("张三", "\xd5\xc5\xc8\xfd"), "latin1");
const suite = (more) => `rules: ""\ntests:\n  - { name: t, input_file: gbk.ndjson, expect: [{ user: 张三 }]${more} }\n`;
const files = {
  "kv.dsl": 'e_kv("content")',
  "plain.log": "Dec 10 06:55:46 web sshd[1]: hi\n2026-03-14 again\n",
  "cut.ndjson": '{"a":1}\n{"a":"cut sh\n',
  "gbk.log": gbk("user=张三\n"),
  "gbk.ndjson": gbk('{"user":"张三"}\n'),
  "flag.test.yaml": suite(""),
  "key.test.yaml": suite(", encoding: gbk"),
};
const run = (t, command) => loglathe(command.split(" "), folderWith(t, files));

t.jobs = 4;

t.test("plain lines read as JSON get one hint", async (t) => {
  t.equal((await run(t, "run kv.dsl plain.log plain.log")).stderr.match(/--text/g).length, 1);
});

t.test("broken JSON gets none", async (t) => {
  t.match(
    (await run(t, "run kv.dsl cut.ndjson")).stderr,
    /^a record failed: line 2 .* starts like JSON\n(?![^]*--text)/m,
  );
});

t.test("run --encoding", async (t) => {
  const { stdout } = await run(t, "run --text --encoding gbk kv.dsl gbk.log");
  t.strictSame(parseLines(stdout), [{ content: "user=张三", user: "张三" }]);
  t.match(await run(t, "run --encoding gkb kv.dsl gbk.log"), { status: 2, stderr: "did you mean gbk?" });
});

t.test("query --encoding", async (t) => {
  t.strictSame(parseLines((await run(t, "query --encoding gbk user==张三 gbk.ndjson")).stdout), [{ user: "张三" }]);
});

t.test("a test's input_file", async (t) => {
  t.match(await run(t, "test --encoding gbk flag.test.yaml"), { status: 0, stdout: "1 passed" });
  t.match(await run(t, "test --encoding big5 key.test.yaml"), { status: 0, stdout: "1 passed" });
});
