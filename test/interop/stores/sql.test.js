import t from "tap";
import { running } from "../../support/stores.js";
import { CONNECTORS, INCREMENTAL, OFTEN, startDatabase } from "./databases.js";
import { checkRestart } from "./restart.js";
import { PASSWORD, USER } from "./servers.js";

const DIALECTS = {
  mysql: {
    flag: "BIT(1)",
    encryption:
      "SELECT variable_value <> '' AS x FROM information_schema.session_status WHERE variable_name = 'SSL_CIPHER'",
  },
  pgsql: { flag: "BOOLEAN", encryption: "SELECT ssl::int AS x FROM pg_stat_ssl WHERE pid = pg_backend_pid()" },
};

for (const connector of CONNECTORS) {
  await t.test(connector, async (t) => {
    const { flag, encryption } = DIALECTS[connector];
    const { server, database, execute, call, pulling } = await startDatabase(t, connector);
    const reset = () =>
      execute(`DROP TABLE IF EXISTS users;
        CREATE TABLE users (id BIGINT PRIMARY KEY, plan VARCHAR(20), price DECIMAL(6,2), changed TIMESTAMP NULL, gone ${flag});
        INSERT INTO users VALUES (1, 'old', 1.50, '2024-01-01 00:00:01', false), (2, '免费🙂', NULL, '2024-01-01 00:00:02', false),
          (9007199254740993, 'big', 0, '2024-01-01 00:00:02', true)`);
    await reset();

    await t.test("tables, queries, columns and filters", async (t) => {
      t.strictSame(await pulling(t, 'table="users", fields=["id", ("price", "cost"), "changed"]').rows(), [
        { id: "1", cost: "1.50", changed: "2024-01-01 00:00:01" },
        { id: "2", cost: null, changed: "2024-01-01 00:00:02" },
        { id: "9007199254740993", cost: "0.00", changed: "2024-01-01 00:00:02" },
      ]);
      const cases = [
        ['table="users"', ["big", "old", "免费🙂"]],
        [`sql="SELECT plan FROM users WHERE plan <> '?' AND id < 2;"`, ["old"]],
        ['sql="SELECT plan FROM users WHERE id = 0"', []],
        ['sql="SELECT plan FROM users WHERE id = 1", table="other", fields=["absent"]', ["old"]],
        ['table="users", fields=["plan"], fetch_include_data="id < 5", fetch_exclude_data="plan==old"', ["免费🙂"]],
        [`table="users", fetch_include_data="'plan':'old'"`, ["old"]],
        ['sql="SELECT changed, plan FROM users ORDER BY id", primary_keys="changed"', ["big", "old"]],
      ];
      for (const [args, plans] of cases) t.strictSame(await pulling(t, args).plans(), plans, args);
    });

    await t.test("CLS names the connection by an alias", async (t) => {
      const connections = { crm: { address: server.address, username: USER, password: PASSWORD, connector } };
      const rules = `t_table_map(res_rds_mysql("crm", "${database}", "select * from users"), "id", ["plan"])`;
      t.match(await running(t, rules, { dialect: "cls", stores: { connections } }).one({ id: 1 }), { plan: "old" });
    });

    await t.test("a refusal is final, and shows no credential", async (t) => {
      const refusals = [
        ['table="users"', /\*\*\*/, { password: "wrong-word" }],
        ['table="absent"', /absent/],
        ['sql="SELECT 1; SELECT 2"', /syntax|multiple commands/],
        ['sql="SELECT id, id FROM users"', /two columns are named id/],
        ['table="users", primary_keys="idd"', /no column "idd"/],
      ];
      for (const [args, message, options] of refusals) {
        const program = pulling(t, args, options);
        await t.rejects(program.rows(), { name: "StoreError", message }, args);
        t.notMatch(JSON.stringify(program.events), new RegExp(`${USER}|${PASSWORD}|wrong-word`));
      }
    });

    await t.test("TLS", async (t) => {
      const isEncrypted = async (args, stores) =>
        (await pulling(t, `sql="${encryption}", ${args}`, stores).rows())[0].x;
      t.equal(await isEncrypted(""), "0");
      t.equal(await isEncrypted("use_ssl=True"), "1");
      t.equal(await isEncrypted("use_ssl=True", { databaseCa: server.certificate }), "1");
      server.certify();
      const stranger = { databaseCa: server.certificate };
      await t.rejects(isEncrypted("use_ssl=True", stranger), { name: "StoreError", message: /certificate/ });
    });

    await t.test("a full refresh sees all", async (t) => {
      const program = pulling(t, `table="users", ${OFTEN}`);
      await program.rows();
      await program.after(() => execute("DELETE FROM users WHERE id > 1; UPDATE users SET plan = 'new'"));
      t.strictSame(await program.plans(), ["new"]);
    });

    for (const from of ['table="users"', 'sql="SELECT * FROM users;"']) {
      await t.test(`an incremental refresh of ${from} sees the newer rows`, async (t) => {
        await reset();
        const program = pulling(t, `${from}, ${INCREMENTAL}, fetch_exclude_data="plan==hidden"`);
        t.strictSame(await program.plans(), ["old", "免费🙂"]);
        t.match(await program.next({ kind: "loaded" }), { isChanged: false });
        const steps = [
          ["UPDATE users SET plan = 'unseen' WHERE id = 1", ["old", "免费🙂"]],
          ["UPDATE users SET plan = 'same second' WHERE id = 2", ["old", "same second"]],
          ["INSERT INTO users VALUES (3, 'added', 1, '2024-01-02', false)", ["added", "old", "same second"]],
          ["UPDATE users SET gone = true, changed = '2024-01-03' WHERE id = 2", ["added", "old"]],
          ["UPDATE users SET plan = 'hidden', changed = '2024-01-04' WHERE id = 3", ["old"]],
          ["ALTER TABLE users ADD COLUMN extra INT", ["unseen"]],
        ];
        for (const [sql, plans] of steps) {
          await program.after(() => execute(sql));
          t.strictSame(await program.plans(), plans, sql);
        }
      });
    }

    await t.test("a restart in mid-stream loses nothing", async (t) => {
      await reset();
      await checkRestart(t, server, {
        rules: `e_table_map(${call(`table="users", ${INCREMENTAL}`)}, "id", "plan")`,
        change: () => execute("UPDATE users SET plan = 'new', changed = '2024-02-01' WHERE id = 1"),
        isTable: true,
      });
    });
  });
}
