import mysql from "mysql2/promise";
import pg from "pg";
import { running } from "../../support/stores.js";
import { ADMIN, PASSWORD, startMariaDb, startPostgres, USER } from "./servers.js";

const KINDS = {
  mysql: {
    start: startMariaDb,
    database: "shop",
    connect: (login) => mysql.createConnection({ ...login, user: ADMIN, multipleStatements: true }),
    rowsOf: ([rows]) => rows,
  },
  pgsql: {
    start: startPostgres,
    database: "postgres",
    async connect(login) {
      const client = new pg.Client({ ...login, user: USER });
      await client.connect();
      return client;
    },
    rowsOf: ({ rows }) => rows,
  },
};

export const CONNECTORS = Object.keys(KINDS);
export const OFTEN = "refresh_interval=0.05, base_retry_back_off=0.05, max_retry_back_off=0.2";
export const INCREMENTAL = `${OFTEN}, primary_keys="id", update_time_key="changed", deleted_flag_key="gone"`;

/** A real server that lives as long as the test `t`, and ways to change it and to read it through rules. */
export async function startDatabase(t, connector) {
  const { start, database, connect, rowsOf } = KINDS[connector];
  const server = await start();
  t.teardown(() => server.remove());
  const administer = () => connect({ host: "127.0.0.1", port: server.port, password: PASSWORD, database });

  /** As the administrator, with times in UTC. */
  const execute = async (sql) => {
    const client = await administer();
    await client.query(connector === "mysql" ? "SET time_zone = '+00:00'" : "SET TIME ZONE 'UTC'");
    return rowsOf(await client.query(sql).finally(() => client.end()));
  };
  const call = (args, address = server.address) =>
    `res_rds_mysql("${address}", "\${user}", "\${password}", "${database}", connector="${connector}", ${args})`;
  const pulling = (t, args, { user = USER, password = PASSWORD, address, limits, ...stores } = {}) => {
    const program = running(t, `e_set("rows", ${call(args, address)})`, { params: { user, password }, stores, limits });
    const rows = async () => JSON.parse((await program.one()).rows);
    return { ...program, rows, plans: async () => (await rows()).map(({ plan }) => plan).sort() };
  };
  return { server, database, administer, execute, call, pulling };
}
