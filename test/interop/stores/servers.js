// Real servers, on loopback and in temporary folders. `install-servers` installs them.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { chownSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir, userInfo } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const USER = "enricher";
/** MariaDB's account with every right. In PostgreSQL `USER` has them. */
export const ADMIN = "keeper";
export const PASSWORD = "s3cr3t-w0rd";
const NOBODY = 65_534;

export async function freePort() {
  const probe = createServer();
  await once(probe.listen(0, "127.0.0.1"), "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  return port;
}

/** A server that can be killed, and started again on the same port and data. */
class Server {
  #child;

  static async create(owner = {}) {
    const port = await freePort();
    const folder = mkdtempSync(join(tmpdir(), "loglathe-store-"));
    if (owner.uid) chownSync(folder, owner.uid, owner.gid);
    return Object.assign(new Server(), { port, folder, owner, address: `127.0.0.1:${port}` });
  }

  prepare(program, ...args) {
    execFileSync(program, args, { ...this.owner, cwd: this.folder, stdio: "pipe" });
  }

  /** Writes cert.pem and key.pem. */
  certify(names = "IP:127.0.0.1,DNS:localhost") {
    const key = ["-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes", "-keyout", "key.pem"];
    const subject = ["-subj", "/CN=store", "-addext", `subjectAltName=${names}`];
    this.prepare("openssl", "req", "-x509", ...key, ...subject, "-days", "1", "-out", "cert.pem");
    this.certificate = readFileSync(join(this.folder, "cert.pem"), "utf8");
  }

  async start(launch = this.launch) {
    const { command, ready, env } = (this.launch = launch);
    const options = {
      ...this.owner,
      cwd: this.folder,
      env: { ...process.env, ...env },
      stdio: ["ignore", "pipe", "pipe"],
    };
    const child = (this.#child = spawn(command[0], command.slice(1), options));
    let printed = "";
    await new Promise((resolve, reject) => {
      for (const stream of [child.stdout, child.stderr])
        stream.on("data", (text) => ready.test((printed += text)) && resolve());
      child.on("error", reject).on("exit", () => reject(new Error(`${command[0]} ended:\n${printed}`)));
    });
    return this;
  }

  /** SIGSTOP makes it silent with its connections open, and SIGCONT lets it go on. */
  signal(name) {
    this.#child.kill(name);
  }

  /** As in a crash: clients are not told. */
  async kill() {
    const child = this.#child;
    this.#child = undefined;
    if (child?.kill(this.launch.crash ?? "SIGKILL")) await once(child, "exit");
  }

  async remove() {
    await this.kill();
    rmSync(this.folder, { recursive: true, force: true });
  }
}

export async function startRedis({ tls = false, more = [] } = {}) {
  const server = await Server.create();
  if (tls) server.certify();
  const files = ["tls-cert-file cert.pem", "tls-key-file key.pem", "tls-ca-cert-file cert.pem"];
  const settings = [
    ...(tls ? ["port 0", `tls-port ${server.port}`, ...files] : [`port ${server.port}`]),
    ...["bind 127.0.0.1", `requirepass ${PASSWORD}`, `user ${USER} on >${PASSWORD} ~* +mget +select`],
    ...more,
  ];
  writeFileSync(join(server.folder, "redis.conf"), settings.join("\n"));
  return server.start({ command: ["redis-server", "redis.conf"], ready: /Ready to accept connections/ });
}

export async function startMariaDb() {
  const server = await Server.create();
  const at = (name) => join(server.folder, name);
  server.certify();
  const common = ["--no-defaults", `--datadir=${at("data")}`, `--user=${userInfo().username}`, "--skip-name-resolve"];
  common.push("--innodb-log-file-size=4M", "--innodb-buffer-pool-size=16M", `--tmpdir=${server.folder}`);
  server.prepare("mariadb-install-db", ...common, "--skip-test-db");
  const setUp = `CREATE DATABASE IF NOT EXISTS shop CHARACTER SET utf8mb4;
GRANT ALL ON shop.* TO '${USER}'@'127.0.0.1' IDENTIFIED BY '${PASSWORD}';
GRANT ALL ON *.* TO '${ADMIN}'@'127.0.0.1' IDENTIFIED BY '${PASSWORD}' WITH GRANT OPTION;`;
  writeFileSync(at("init.sql"), setUp);
  const network = ["--bind-address=127.0.0.1", `--port=${server.port}`, `--socket=${at("socket")}`];
  const files = [`--init-file=${at("init.sql")}`, `--ssl-cert=${at("cert.pem")}`, `--ssl-key=${at("key.pem")}`];
  return server.start({
    command: ["/usr/sbin/mariadbd", ...common, ...network, ...files],
    ready: /ready for connections/,
    env: { TZ: "Europe/Berlin" },
  });
}

export async function startPostgres() {
  // PostgreSQL refuses to run as root.
  const server = await Server.create(process.getuid() === 0 ? { uid: NOBODY, gid: NOBODY } : {});
  const programs = join("/usr/lib/postgresql", readdirSync("/usr/lib/postgresql").at(-1), "bin");
  server.certify();
  writeFileSync(join(server.folder, "password"), PASSWORD);
  const login = ["--username", USER, "--pwfile", "password", "--auth", "scram-sha-256"];
  server.prepare(join(programs, "initdb"), "--no-sync", "--no-locale", "--encoding", "UTF8", ...login, "data");
  const network = ["-h", "127.0.0.1", "-p", server.port, "-k", server.folder, "-F"];
  const tls = ["--ssl=on", "--ssl_cert_file=../cert.pem", "--ssl_key_file=../key.pem"];
  const command = [join(programs, "postgres"), "-D", "data", ...network, ...tls];
  // SIGKILL would leave its children behind.
  return server.start({ command, ready: /ready to accept connections/, crash: "SIGQUIT" });
}

export async function startS3() {
  const server = await Server.create();
  const script = fileURLToPath(new URL("s3_server.py", import.meta.url));
  return server.start({
    command: [process.env.PYTHON ?? "python3", script, server.port, USER, PASSWORD],
    ready: /Running on/,
    env: { INITIAL_NO_AUTH_ACTION_COUNT: "0", AWS_EC2_METADATA_DISABLED: "true" },
  });
}
