// What an incremental refresh could miss.
import t from "tap";
import { CONNECTORS, INCREMENTAL, OFTEN, startDatabase } from "./databases.js";

const TYPES = {
  mysql: { zoned: "TIMESTAMP NULL", plain: "DATETIME" },
  pgsql: { zoned: "TIMESTAMPTZ", plain: "TIMESTAMP" },
};

for (const connector of CONNECTORS) {
  await t.test(connector, async (t) => {
    const { zoned, plain } = TYPES[connector];
    const { execute, pulling } = await startDatabase(t, connector);
    const create = (type, rows) =>
      execute(`DROP TABLE IF EXISTS users;
        CREATE TABLE users (id INT PRIMARY KEY, plan VARCHAR(20), changed ${type}, gone DECIMAL(3,1));
        INSERT INTO users VALUES ${rows}`);
    const following = async (t, stores) => {
      const program = pulling(t, `table="users", ${INCREMENTAL}`, stores);
      await program.rows();
      return { ...program, plansAfter: (sql) => program.after(() => execute(sql)).then(program.plans) };
    };
    const setServerZone = (hours) =>
      execute(
        connector === "mysql"
          ? `SET GLOBAL time_zone = '-0${hours}:00'`
          : `ALTER ROLE ALL SET TimeZone = 'Etc/GMT+${hours}'`,
      );

    await t.test("a row without a time", async (t) => {
      await create(zoned, "(1, 'timed', '2024-01-01', 0)");
      const { plansAfter } = await following(t);
      t.strictSame(await plansAfter("INSERT INTO users VALUES (2, 'added', NULL, 0)"), ["added", "timed"]);
      t.strictSame(await plansAfter("UPDATE users SET plan = 'changed' WHERE id = 2"), ["changed", "timed"]);
    });

    const TIMES = [
      [plain, "'2024-01-01'", "'2099-01-01'", "'2024-06-01'"],
      [zoned, "'2024-01-01'", "'2037-01-01'", "now()"],
      ["DATE", "'2024-01-01'", "'2099-01-01'", "current_date"],
      ["BIGINT", 1_700_000_000, 4_070_908_800, 1_700_000_001],
      ["BIGINT", 1_700_000_000_000, 4_070_908_800_000, 1_700_000_000_001],
      ...(connector === "pgsql" ? [[zoned, "'2024-01-01'", "'infinity'", "now()"]] : []),
    ];
    for (const [type, past, future, later] of TIMES) {
      await t.test(`rows that follow a ${type} of ${future}`, async (t) => {
        await create(type, `(0, 'old', ${past}, 0), (1, 'future', ${future}, 0)`);
        const { plansAfter } = await following(t);
        t.strictSame(await plansAfter(`INSERT INTO users VALUES (2, 'added', ${later}, 0)`), [
          "added",
          "future",
          "old",
        ]);
        const quietly = "UPDATE users SET plan = 'unseen' WHERE id = 0";
        t.strictSame(await plansAfter(quietly), ["added", "future", "old"], "and it is still incremental");
      });
    }

    await t.test("rows after the clocks go back", async (t) => {
      if (connector === "pgsql") await execute("ALTER ROLE ALL SET TimeZone = 'Europe/Berlin'");
      // In Berlin, which is the server's zone, these are 02:50 and then 02:10.
      await create(zoned, "(1, 'summer', '2024-10-27 00:50:00', 0)");
      const { plansAfter, rows } = await following(t);
      t.strictSame(await plansAfter("INSERT INTO users VALUES (2, 'winter', '2024-10-27 01:10:00', 0)"), [
        "summer",
        "winter",
      ]);
      t.match(await rows(), [{ changed: /^2024-10-27 00:50:00/ }, { changed: /^2024-10-27 01:10:00/ }]);
      const eastern = pulling(t, 'table="users"', { databaseUtcOffset: "+08:00" });
      t.match((await eastern.rows())[0], { changed: /^2024-10-27 08:50:00/ });
    });

    await t.test("the same, in a column that holds local time", async (t) => {
      const localNow = (hours) => `now() - INTERVAL '${hours}' HOUR - INTERVAL '1' SECOND`;
      await setServerZone(4);
      await create(plain, `(1, 'summer', ${localNow(4)}, 0)`);
      const { plansAfter } = await following(t);
      await setServerZone(5);
      t.strictSame(await plansAfter(`INSERT INTO users VALUES (2, 'winter', ${localNow(5)}, 0)`), ["summer", "winter"]);
      t.strictSame(await plansAfter(`INSERT INTO users VALUES (3, 'later', ${localNow(5)}, 0)`), [
        "later",
        "summer",
        "winter",
      ]);
    });

    await t.test("a server with another date style and character set", async (t) => {
      await execute(
        connector === "mysql"
          ? "SET GLOBAL init_connect = 'SET NAMES latin1'"
          : `ALTER ROLE ALL SET DateStyle = 'SQL, DMY'; ALTER ROLE ALL SET TimeZone = 'Asia/Shanghai';
             ALTER ROLE ALL SET client_encoding = 'LATIN1'`,
      );
      await create(zoned, "(1, '免费🙂', '2024-02-01 10:00:00', 0)");
      const { plansAfter, rows } = await following(t);
      t.strictSame(await plansAfter("INSERT INTO users VALUES (2, 'café', '2024-02-01 10:00:01', 0)"), [
        "café",
        "免费🙂",
      ]);
      t.match((await rows())[0], { changed: /^2024-02-01 10:00:00/ });
    });

    await t.test("now and then all rows are read", async (t) => {
      await create(zoned, "(1, 'deleted', '2024-01-01', 0), (2, 'kept', '2024-01-02', 0)");
      const program = await following(t, { fullRefreshMilliseconds: 400 });
      await program.after(() =>
        execute("DELETE FROM users WHERE id = 1; INSERT INTO users VALUES (3, 'late', '2023-01-01', 0)"),
      );
      await program.next({ kind: "loaded", isChanged: true });
      t.strictSame(await program.plans(), ["kept", "late"]);
    });

    await t.test("any number but zero is a deleted flag that is set", async (t) => {
      await create(
        zoned,
        "(1, 'one', NULL, 1.0), (2, 'half', NULL, 0.5), (3, 'minus', NULL, -1), (4, 'zero', NULL, 0.0), (5, 'null', NULL, NULL)",
      );
      t.strictSame(await (await following(t)).plans(), ["null", "zero"]);
    });

    await t.test("a table that has become empty is reported once", async (t) => {
      await create(zoned, "(1, 'only', NULL, 0)");
      const program = pulling(t, `table="users", ${OFTEN}`);
      await program.rows();
      t.match(program.events.at(-1), { kind: "loaded", rows: 1 });
      await program.after(() => execute("DELETE FROM users"));
      await program.next({ kind: "loaded" });
      t.match(
        program.events.filter(({ hasBecomeEmpty }) => hasBecomeEmpty),
        { length: 1, 0: { rows: 0 } },
      );
    });
  });
}
