// How a database's refusals, delays and certificates are handled.
import t from "tap";
import { compile } from "loglathe";
import { inSmallHeap } from "../../support/small-heap.js";
import { until } from "../../support/stores.js";
import { startRelay } from "../../support/tcp-relay.js";
import { CONNECTORS, INCREMENTAL, OFTEN, startDatabase } from "./databases.js";
import { PASSWORD, USER } from "./servers.js";

const DIALECTS = {
  mysql: {
    createAccount: (name) => `GRANT SELECT ON shop.* TO ${name}@'127.0.0.1' IDENTIFIED BY '${PASSWORD}'`,
    lock: "ALTER USER locked@'127.0.0.1' ACCOUNT LOCK",
    limit: (count) => `ALTER USER limited@'127.0.0.1' WITH MAX_USER_CONNECTIONS ${count || -1}`,
    badQueries: [
      "SELECT 18446744073709551615 + 1",
      "SELECT (SELECT 1 UNION SELECT 2)",
      "SELECT 'a' COLLATE utf8mb4_bin = 'a' COLLATE utf8mb4_general_ci",
      "SELECT CAST(POINT(1, 1) AS INT)",
    ],
    // Unlike SLEEP, this does not look whether the client is still there.
    slow: "SELECT BENCHMARK(100000000000, MD5('slow'))",
    active: "SELECT 1 FROM information_schema.processlist WHERE info LIKE 'SELECT BENCH%'",
    numbers: (count) => `(SELECT seq AS n FROM seq_1_to_${count}) AS numbers`,
  },
  pgsql: {
    createAccount: (name) => `CREATE ROLE ${name} LOGIN PASSWORD '${PASSWORD}'`,
    lock: "ALTER ROLE locked NOLOGIN",
    limit: (count) => `ALTER ROLE limited CONNECTION LIMIT ${count}`,
    badQueries: ["SELECT CAST('x' AS INT)", "SELECT 1 / 0", "SELECT (SELECT 1 UNION SELECT 2)"],
    slow: "SELECT pg_sleep(600)",
    active: "SELECT 1 FROM pg_stat_activity WHERE state = 'active' AND query LIKE 'SELECT pg_sleep%'",
    numbers: (count) => `generate_series(1, ${count}) AS n`,
  },
};
const ONE = 'sql="SELECT 1 AS x"';
const params = { user: USER, password: PASSWORD };

for (const connector of CONNECTORS) {
  await t.test(connector, async (t) => {
    const { createAccount, lock, limit, badQueries, slow, active, numbers } = DIALECTS[connector];
    const { server, execute, call, pulling } = await startDatabase(t, connector);
    const isSlowQueryRunning = async () => (await execute(active)).length > 0;
    const isSlowQueryStopped = async () => {
      for (let looks = 0; looks < 20; looks++) if (!(await isSlowQueryRunning())) return true;
      return false;
    };

    await t.test("a locked account and a bad query are not tried again", async (t) => {
      await execute(`${createAccount("locked")}; ${lock}`);
      const programs = [pulling(t, ONE, { user: "locked" }), ...badQueries.map((sql) => pulling(t, `sql="${sql}"`))];
      for (const program of programs) {
        await t.rejects(program.rows(), { name: "StoreError" }, "refused");
        t.equal(program.count("loadFailed"), 1, program.events.at(-1).message);
      }
    });

    await t.test("a limit on connections is waited out", async (t) => {
      await execute(`${createAccount("limited")}; ${limit(0)}`);
      const program = pulling(t, `${ONE}, ${OFTEN}`, { user: "limited" });
      const rows = program.rows();
      t.match(await program.next({ kind: "loadFailed" }), { message: /max_user_connections|too many connections/ });
      await execute(limit(5));
      t.strictSame(await rows, [{ x: "1" }]);
    });

    await t.test("a name that the server cuts short is not shown", async (t) => {
      const program = pulling(t, ONE, { user: "abcdefghij".repeat(14) });
      await t.rejects(program.rows(), { name: "StoreError" });
      t.notMatch(JSON.stringify(program.events), /abcdefghij/);
    });

    await t.test("a connection that stays silent is replaced within the deadline", async (t) => {
      const relay = Object.assign(await startRelay(t, server.port), { toIgnore: 1 });
      const program = pulling(t, ONE, { address: `127.0.0.1:${relay.port}`, tryMilliseconds: 500 });
      t.strictSame(await program.rows(), [{ x: "1" }]);
      t.match(program.events[1], { kind: "loadFailed", message: /no answer came in time/ });
    });

    await t.test("a first load ends at the deadline, also on the server", async (t) => {
      const rows = pulling(t, `sql="${slow}"`, { deadlineMilliseconds: 2000 }).rows();
      const rejected = t.rejects(rows, { name: "UnavailableError", message: /no answer came in time.*deadline/ });
      await until(isSlowQueryRunning);
      await rejected;
      t.ok(await isSlowQueryStopped());
    });

    await t.test("so does a load that times out, or whose program is closed", async (t) => {
      const stores = { loadMilliseconds: 1000, deadlineMilliseconds: 1000 };
      await t.rejects(pulling(t, `sql="${slow}"`, stores).rows(), { name: "UnavailableError" });
      t.ok(await isSlowQueryStopped());

      const program = compile(`e_set("x", ${call(`sql="${slow}"`)})`, { params });
      const rejected = t.rejects(program.process([{}]));
      await until(isSlowQueryRunning);
      await program.close();
      await rejected;
      t.ok(await isSlowQueryStopped());
    });

    await t.test("a table that outgrows the memory leaves the last one serving", async (t) => {
      const fill = (count, width, day) =>
        execute(`DELETE FROM users; INSERT INTO users
          SELECT n, CONCAT('${day}', REPEAT('x', ${width})), '2024-01-0${day}', 0 FROM ${numbers(count)}`);
      await execute(
        `CREATE TABLE users (id INT, plan ${connector === "mysql" ? "LONGTEXT" : "TEXT"}, changed DATE, gone INT)`,
      );
      for (const args of [OFTEN, INCREMENTAL]) {
        await fill(10, 0, 1);
        const rules = `e_table_map(${call(`table="users", ${args}`)}, "id", "plan")`;
        const program = await inSmallHeap(t, 48, rules, { params });
        for (const [count, width] of [
          [30_000, 2000],
          [1, 15_000_000],
        ]) {
          const failed = program.next({ kind: "loadFailed", isOutOfMemory: true }, () => fill(count, width, 2));
          t.match(await failed, { message: /does not fit in memory/ }, `${count} rows of ${width} characters`);
          t.notMatch((await program.one({ id: 1 })).plan, /x/);
          await program.next({ kind: "loaded" }, () => fill(10, 0, 1));
        }
        await program.next({ kind: "loaded", isChanged: true }, () => fill(10, 0, 3));
        await until(async () => (await program.one({ id: 1 })).plan === "3");
        await program.close();
      }
    });

    await t.test("the certificate must be for the address in the rule", async (t) => {
      const withCertificateFor = async (names, host) => {
        server.certify(names);
        await server.kill();
        await server.start();
        const stores = { databaseCa: server.certificate, address: `${host}:${server.port}` };
        return pulling(t, `${ONE}, use_ssl=True`, stores).rows();
      };
      t.strictSame(await withCertificateFor("IP:127.0.0.1", "127.0.0.1"), [{ x: "1" }]);
      await t.rejects(withCertificateFor("DNS:localhost", "127.0.0.1"), {
        name: "StoreError",
        message: /does not match/,
      });
    });
  });
}
