import protobuf from "protobufjs";
import t from "tap";
import { pass, WIRES } from "../support/codecs.js";

// The library that builds and reads the requests has a limit of its own.
protobuf.util.recursionLimit = protobuf.Reader.recursionLimit = 1000;

const { buildRequest, buildLogs, readRequest } = WIRES.otlp;
const nest = (levels) => Array.from({ length: levels }).reduce((a) => ({ a }), "x");
const dotted = (parts) => Array(parts).fill("a").join(".");
const run = async (rules, record) =>
  (await pass("otlp", rules, buildLogs([{ scopeLogs: [{ logRecords: [record] }] }]))).messages[0];
const TOO_DEEP = "the record is nested deeper than the Collector takes";

await t.test("only the record that rules made too deep fails", async (t) => {
  const request = buildRequest([{ [dotted(33)]: "x" }, { [dotted(34)]: "x" }, { b: "y" }]);
  const [fits, deep, other] = (await pass("otlp", "e_unflatten()", request)).messages.flatMap(readRequest);
  t.strictSame([fits, other], [nest(33), { b: "y" }]);
  t.match(deep, { [dotted(34)]: "x", __error__: TOO_DEEP });
});

await t.test("a value that is moved deeper counts too", async (t) => {
  t.match(String(await run('e_move("a", "b.c")', { body: nest(33) })), TOO_DEEP);
});

await t.test("a record that came too deep goes on with its changes", async (t) => {
  for (const record of [{ body: nest(40) }, { body: "x", attributes: nest(40) }]) {
    const message = String(await run('e_rename("^a$", "renamed")', record));
    t.match(message, "renamed");
    t.notMatch(message, "__error__");
  }
});
