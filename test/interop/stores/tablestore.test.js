import t from "tap";
import { startRelay } from "../../support/tcp-relay.js";
import { running } from "../../support/stores.js";
import { checkRestart } from "./restart.js";
import { PASSWORD, USER } from "./servers.js";
import { startTablestore } from "./tablestore-server.js";

const tables = {
  users: {
    key: ["id"],
    rows: [
      { id: 1n, plan: "old" },
      { id: -(2n ** 63n), plan: "least" },
    ],
  },
  former: {
    key: ["id"],
    rows: [
      { id: 1n, plan: "shadowed" },
      { id: 2n, plan: "closed" },
    ],
  },
  by_town: {
    key: ["town", "floor"],
    rows: [{ town: "里昂", floor: 3n, rent: 2.5, free: true, size: 2n ** 62n, __output__: "elsewhere" }],
  },
  blobs: { key: ["id"], rows: [{ id: Buffer.of(0xc9, 0xcc), plan: Buffer.of(0xb5, 0xea) }] },
  wide: {
    key: ["id"],
    rows: [
      { id: 1n, plan: Buffer.of(0x61) },
      { id: 2n, plan: Buffer.of(0x61, 0) },
    ],
  },
  names: { key: ["id"], rows: [{ id: "1", plan: "named" }] },
};
const service = await startTablestore(t, tables);

const rule = (fields, args, { port } = service) =>
  `e_tablestore_map(${fields}, "http://127.0.0.1:${port}", "\${user}", "\${password}", "shop", ${args})`;
const asking = (t, fields, args, { password = PASSWORD, ...options } = {}) =>
  running(t, rule(fields, args), { params: { user: USER, password }, ...options });

t.test("keys go in the table's order and types, and columns come back in theirs", async (t) => {
  const program = asking(t, '[("f", "floor"), "town"]', '"by_town"', { types: "keep" });
  t.strictSame(await program.all([{ f: "3", town: "里昂" }, { f: "4", town: "里昂" }, { f: "3" }]), [
    { f: "3", town: "里昂", floor: 3, rent: 2.5, free: true, size: 2n ** 62n },
    { f: "4", town: "里昂" },
    { f: "3" },
  ]);
  t.match(await asking(t, '"id"', '"blobs", encoding="gbk"').one({ id: "商" }), { plan: "店" });
});

t.test("the first table that has the row wins", async (t) => {
  const program = asking(
    t,
    '"id"',
    '["users", ("former", "archive")], [("plan", "p"), "absent"], "from", mode="overwrite"',
  );
  t.strictSame(await program.all([{ id: 1, p: "own" }, { id: 2 }, { id: 3 }]), [
    { id: 1, p: "old", from: "users" },
    { id: 2, p: "closed", from: "archive" },
    { id: 3 },
  ]);
});

t.test("requests keep to the limits, whatever the records hold", async (t) => {
  service.batches.length = 0;
  const odd = ["01", "x", "", "9223372036854775808", "-9223372036854775808"].map((id) => ({ id }));
  const results = await asking(t, '"id"', '"users"').all([...odd, ...Array.from({ length: 250 }, (_, id) => ({ id }))]);
  t.strictSame(
    results.flatMap(({ plan, error }) => error ?? plan ?? []),
    ["least", "old"],
  );
  t.strictSame(service.batches.toSorted(), [100, 100, 51]);
  t.match(await asking(t, '"id"', '"names"').all([{ id: "x".repeat(2000) }, { id: 1 }]), [{}, { plan: "named" }]);
});

t.test("a throttled row is asked for again, and a refusal is not", async (t) => {
  service.busyRows = 1;
  t.match(await asking(t, '"id"', '"users"').one({ id: 1 }), { plan: "old" });
  const refused = (message) => ({ name: "UnavailableError", message });
  await t.rejects(
    asking(t, '"id"', '"users"', { password: "wrong" }).one({ id: 1 }),
    refused(/answered OTSAuthFailed$/),
  );
  await t.rejects(asking(t, '"id"', '"absent"').one({ id: 1 }), refused(/answered OTSObjectNotExist$/));
  await t.rejects(asking(t, '"id"', '"by_town"').one({ id: 1 }), refused(/the key of by_town is town, floor/));
});

function withRowFault(t, row, code) {
  service.rowFaults.set(row, code);
  service.batches.length = 0;
  t.teardown(() => service.rowFaults.clear());
}

t.test("only what was throttled is asked for again", async (t) => {
  const records = Array.from({ length: 150 }, (_, id) => ({ id }));
  Object.assign(service, { busyRows: 1, batches: [] });
  t.match((await asking(t, '"id"', '"users"').all(records))[1], { plan: "old" });
  t.strictSame(service.batches.toSorted(), [1, 100, 50], "a row");
  Object.assign(service, { requestFaults: ["OTSNotEnoughCapacityUnit"], batches: [] });
  t.match((await asking(t, '"id"', '"users"').all(records))[1], { plan: "old" });
  t.strictSame([service.batches.length, service.batches[2]], [3, service.batches[0]], "a request");
});

t.test("a row that stays throttled holds its batch, and the other answers are kept", async (t) => {
  withRowFault(t, "users/2", "OTSServerBusy");
  const program = asking(t, '"id"', '["users", "former"]', { stores: { deadlineMilliseconds: 1500 } });
  await t.rejects(program.all([{ id: 1 }, { id: 2 }]), { name: "UnavailableError", message: /OTSServerBusy/ });
  service.rowFaults.clear();
  t.match(await program.all([{ id: 1 }, { id: 2 }]), [{ plan: "old" }, { plan: "closed" }]);
  t.match(
    program.events.findLast(({ kind }) => kind === "lookedUp"),
    { hits: 1, misses: 1 },
  );
});

t.test("under mark it costs only its own records, and only one batch waits", async (t) => {
  withRowFault(t, "users/1", "OTSServerBusy");
  const stores = { deadlineMilliseconds: 1500, onUnavailable: "mark", cacheMilliseconds: 0 };
  const program = asking(t, '"id"', '["users", "former"]', { stores });
  const outcomes = async () => (await program.all([{ id: 1 }, { id: 2 }])).map(({ plan, error }) => plan ?? error);
  t.match(await outcomes(), [/OTSServerBusy/, "closed"], "and a later table does not answer for it");
  service.batches.length = 0;
  t.match(await outcomes(), [/OTSServerBusy/, "closed"]);
  t.strictSame(service.batches, [2, 1], "one try at each table");
  service.rowFaults.clear();
  t.strictSame(await outcomes(), ["old", "closed"]);
});

t.test("a row that is refused for good, or cannot be read, fails only its own records", async (t) => {
  withRowFault(t, "former/1", "OTSOutOfRowSizeLimit");
  t.match(await asking(t, '"id"', '"former"').all([{ id: 1 }, { id: 2 }]), [
    { error: /OTSOutOfRowSizeLimit for this row/ },
    { plan: "closed" },
  ]);
  t.match(await asking(t, '"id"', '"wide", encoding="utf-16-le"').all([{ id: 1 }, { id: 2 }]), [
    { error: /the row in Tablestore: .* not valid/ },
    { plan: "a" },
  ]);
});

t.test("connections that have died silently are replaced within the deadline", async (t) => {
  const relay = await startRelay(t, service.port);
  const options = {
    params: { user: USER, password: PASSWORD },
    stores: { tryMilliseconds: 500, cacheMilliseconds: 0 },
  };
  const program = running(t, rule('"id"', '"users"', relay), options);
  await program.all(Array.from({ length: 300 }, (_, id) => ({ id })));
  relay.silenceOpenConnections();
  t.match(await program.one({ id: 1 }), { plan: "old" });
  t.match(
    program.events.findLast(({ kind }) => kind === "lookupFailed"),
    { message: /no answer came in time/ },
  );
});

t.test("an account that may only read rows gets by with text keys", async (t) => {
  service.mayDescribe = false;
  t.teardown(() => void (service.mayDescribe = true));
  t.match(await asking(t, '"id"', '"names"').one({ id: 1 }), { plan: "named" });
});

t.test("a restart in mid-stream loses nothing", (t) =>
  checkRestart(t, service, { rules: rule('"id"', '"users"'), change: () => (tables.users.rows[0].plan = "new") }),
);
