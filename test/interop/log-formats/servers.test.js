// What a real nginx, Apache and rsyslog write, each on loopback and in a temporary folder.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import t from "tap";
import { partsOf } from "../../support/log-formats.js";
import { freePort } from "../stores/servers.js";

const AGENT = 'probe "quoted" back\\slash 名';
const USER = "Ana [x] Lima";
const REFERRER = "https://example.com/?a=1, b";
const HEADERS =
  `Host: shop.test\r\nUser-Agent: ${AGENT}\r\nReferer: ${REFERRER}\r\nConnection: close\r\n` +
  `Authorization: Basic ${Buffer.from(`${USER}:wrong`).toString("base64")}\r\n\r\n`;
const PATHS = ["/missing?a=1", '/"quoted"/名', "/private", "/proxied", "/limited", "/limited"];
const NOT_HTTP = Buffer.from("160301f50d0a0d0a", "hex");

async function until(isReady, what) {
  for (let tries = 0; tries < 600; tries++) {
    if (await isReady()) return;
    await sleep(50);
  }
  throw new Error(`waited in vain for ${what}`);
}

/** Sends the bytes, and waits until the server has closed the connection. Whether it could connect. */
async function send(port, bytes, { closes = false } = {}) {
  const socket = connect(port, "127.0.0.1").resume();
  let hasConnected = false;
  socket.on("connect", () => ((hasConnected = true), closes ? socket.end(bytes) : socket.write(bytes)));
  await new Promise((resolve) => socket.on("error", () => {}).on("close", resolve));
  return hasConnected;
}

/** Runs a server while `use` does, and gives a function that reads the lines of a file that it wrote. */
async function logsOf(t, { config, command, use }) {
  const folder = mkdtempSync(join(tmpdir(), "loglathe-logs-"));
  t.teardown(() => rmSync(folder, { recursive: true, force: true }));
  // The servers' workers give up root.
  chmodSync(folder, 0o755);
  const [port, closedPort] = [await freePort(), await freePort()];
  writeFileSync(join(folder, "passwords"), "");
  writeFileSync(join(folder, "server.conf"), config({ folder, port, closedPort }));
  const linesOf = (name) => {
    return existsSync(join(folder, name)) ? readFileSync(join(folder, name), "utf8").split("\n").slice(0, -1) : [];
  };
  const [program, ...args] = command(join(folder, "server.conf"), folder);
  // Apache signals its whole process group when it stops.
  const server = spawn(program, args, { stdio: ["ignore", "ignore", "inherit"], detached: true });
  const exit = once(server, "exit");
  try {
    await until(() => send(port, "", { closes: true }), program);
    await use(port, linesOf);
  } finally {
    server.kill();
    await exit;
  }
  return linesOf;
}

async function browse(port, linesOf) {
  for (const path of PATHS) await send(port, `GET ${path} HTTP/1.1\r\n${HEADERS}`);
  await send(port, NOT_HTTP);
  await until(() => linesOf("access.log").length > PATHS.length, "the access log");
}

/** The parts of each line, having checked that there are lines and that each fits. */
async function parseWhole(t, format, lines) {
  const parts = await partsOf(format, lines);
  const misfits = lines.filter((_, index) => !parts[index].timestamp);
  t.ok(lines.length > 0, `${lines.length} lines`);
  t.strictSame(misfits, [], `each is ${format}`);
  return parts;
}

async function checkAccessLog(t, lines) {
  const parts = await parseWhole(t, "access", lines);
  const requests = parts.filter(({ method }) => method === "GET");
  t.strictSame(requests.map(({ path }) => path).sort(), PATHS.toSorted());
  for (const request of requests) {
    t.has(request, { host: "127.0.0.1", protocol: "HTTP/1.1", referrer: REFERRER, agent: AGENT });
  }
  t.has(
    requests.find(({ path }) => path === "/private"),
    { user: USER, status: "401" },
  );
  const junk = parts.find(({ method }) => !method);
  t.equal(junk.message.slice(0, 3), "\x16\x03\x01");
}

await t.test("nginx", async (t) => {
  const temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"];
  const linesOf = await logsOf(t, {
    command: (config, folder) => ["/usr/sbin/nginx", "-p", folder, "-e", "error.log", "-c", config],
    config: ({ folder, port, closedPort }) => `
      daemon off; pid nginx.pid; error_log error.log info; events {}
      http {
        ${temporary.map((name) => `${name}_temp_path ${name};`).join(" ")}
        access_log access.log combined;
        limit_req_zone $binary_remote_addr zone=api:1m rate=1r/m;
        server {
          listen 127.0.0.1:${port}; server_name shop.test; root ${folder};
          location /private { auth_basic shop; auth_basic_user_file passwords; }
          location /proxied { proxy_pass http://127.0.0.1:${closedPort}; }
          location /limited { limit_req zone=api; }
        }
      }`,
    use: browse,
  });
  await checkAccessLog(t, linesOf("access.log"));
  const errors = await parseWhole(t, "nginx_error", linesOf("error.log"));
  const unread = errors.filter(({ message }) => message.includes(", client: "));
  t.strictSame(unread, [], "no context stays in a message");
  const about = (path) => errors.findLast(({ request }) => request === `GET ${path} HTTP/1.1`);
  t.has(about(PATHS[1]), { client: "127.0.0.1", server: "shop.test", host: "shop.test", referer: REFERRER });
  t.match(about("/proxied"), { message: /^connect\(\) failed/, upstream: /^http:\/\/127\.0\.0\.1:\d+\/proxied$/ });
  t.match(about("/limited"), { message: /^limiting requests$/, excess: /^[\d.]+$/, zone: /^api$/ });
});

await t.test("Apache", async (t) => {
  const modules = "mpm_event authn_core authn_file authz_core authz_user auth_basic proxy proxy_http".split(" ");
  const linesOf = await logsOf(t, {
    command: (config) => ["/usr/sbin/apache2", "-DFOREGROUND", "-f", config],
    config: ({ folder, port, closedPort }) => String.raw`
      ${modules.map((name) => `LoadModule ${name}_module /usr/lib/apache2/modules/mod_${name}.so`).join("\n")}
      ServerRoot ${folder}
      DefaultRuntimeDir ${folder}
      DocumentRoot ${folder}
      ServerName shop.test
      PidFile apache.pid
      User nobody
      Group nogroup
      Listen 127.0.0.1:${port}
      ErrorLog error.log
      LogLevel debug
      CustomLog access.log "%h %l %u %t \"%r\" %>s %b \"%{Referer}i\" \"%{User-Agent}i\""
      ProxyPass /proxied http://127.0.0.1:${closedPort}
      <Location /private>
        AuthType Basic
        AuthName shop
        AuthUserFile passwords
        Require valid-user
      </Location>
    `,
    use: browse,
  });
  await checkAccessLog(t, linesOf("access.log"));
  const errors = await parseWhole(t, "apache_error", linesOf("error.log"));
  const unread = errors.filter(({ message, pid }) => !pid || message.includes("[client "));
  t.strictSame(unread, [], "no process or client stays in a message");
  const saying = (text) => errors.find(({ message }) => message.includes(text));
  t.match(saying(`user ${USER} not found`), { module: "auth_basic", client: /^127\.0\.0\.1$/, port: /^\d+$/ });
  t.has(saying(PATHS[1]), { module: "core", severity: "info" });
  t.has(saying("Connection refused"), { module: "proxy", severity: "error" });
});

await t.test("rsyslog", async (t) => {
  const templates = ["TraditionalFileFormat", "FileFormat", "SyslogProtocol23Format"];
  const message = 'paid: [7] "two" 名';
  const data = ["--sd-id", "order@32473", "--sd-param", String.raw`note="a \"b\" \] \\"`];
  const senders = [["--rfc3164"], ["--rfc5424", "--msgid", "ID47", ...data]];
  const linesOf = await logsOf(t, {
    command: (config, folder) => ["/usr/sbin/rsyslogd", "-n", "-f", config, "-i", join(folder, "pid")],
    config: ({ folder, port }) => `
      module(load="imtcp")
      input(type="imtcp" address="127.0.0.1" port="${port}")
      ${templates.map((name) => `action(type="omfile" file="${folder}/${name}" template="RSYSLOG_${name}")`).join("\n")}`,
    async use(port, linesOf) {
      for (const sender of senders) {
        const to = ["--tcp", "--server", "127.0.0.1", "--port", port];
        execFileSync("logger", [...to, ...sender, "--tag", "shop", "--id=812", "--priority", "local4.err", message]);
      }
      await until(() => linesOf(templates.at(-1)).filter((line) => line.includes("shop")).length === 2, "the log");
    },
  });
  for (const template of templates) {
    const sent = (await parseWhole(t, "syslog", linesOf(template))).filter(({ appname }) => appname === "shop");
    t.equal(sent.length, senders.length, template);
    for (const parts of sent) t.has(parts, { procid: "812", message });
    if (template !== templates.at(-1)) continue;
    t.has(
      sent.find(({ msgid }) => msgid),
      { facility: "local4", severity: "err", msgid: "ID47", "order@32473.note": 'a "b" ] \\' },
    );
  }
});
