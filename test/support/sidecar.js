import { spawn } from "node:child_process";
import { EventEmitter, once } from "node:events";
import { readdirSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { MAIN } from "./cli.js";
import { folderWith } from "./folder.js";

const DEFAULTS = { admin: "127.0.0.1:0", workers: 1 };

/** Like `spawnSidecar`, but resolves when the sidecar is ready. */
export async function startSidecar(t, config, options) {
  const sidecar = spawnSidecar(t, config, options);
  await sidecar.logged("ready");
  return sidecar;
}

/**
 * Runs the real `loglathe serve` until the test `t` ends. `config` is an object, which gets one worker and an admin
 * port unless it says otherwise, or the text of the file `name`. `files` are put beside it, in a new `folder` by default.
 * `launcher` is a command that replaces itself with the one that follows it. `main` is the program of another checkout.
 */
export function spawnSidecar(
  t,
  config,
  { name = "config.yaml", files, folder = folderWith(t, files), ...launch } = {},
) {
  const sidecar = new SidecarProcess(folder, name, config, launch);
  t.teardown(() => sidecar.stop("SIGKILL"));
  return sidecar;
}

class SidecarProcess {
  /** Each line of standard error, parsed. One that is not JSON is `{ unparsed }`. */
  log = [];
  #events = new EventEmitter().setMaxListeners(0);
  #hasEnded = false;

  constructor(folder, name, config, { env, launcher = [], main = MAIN }) {
    Object.assign(this, { folder, name });
    this.configure(config);
    const [program, ...rest] = [...launcher, process.execPath, main, "serve", join(folder, name)];
    this.child = spawn(program, rest, {
      env: { ...process.env, ...env },
      stdio: ["ignore", "inherit", "pipe"],
    });
    createInterface(this.child.stderr).on("line", (line) => {
      this.log.push(line.startsWith("{") ? JSON.parse(line) : { unparsed: line });
      this.#events.emit("news");
    });
    /** Resolves with the exit status, or with the signal that ended the process. */
    this.exited = once(this.child, "close").then(([status, signal]) => {
      this.#hasEnded = true;
      this.#events.emit("news");
      return status ?? signal;
    });
  }

  /** The bound addresses, in the order of `listeners`. */
  get addresses() {
    return this.#listening.listeners.map(({ address }) => address);
  }

  get address() {
    return this.addresses[0];
  }

  /** How many files and sockets its main process has open. Linux only. */
  get openFiles() {
    return readdirSync(`/proc/${this.child.pid}/fd`).length;
  }

  get #listening() {
    return this.log.find(({ message }) => message === "listening");
  }

  /** The first line whose message matches (text or a pattern), from line `from` on. Rejects if the process ends first. */
  async logged(wanted, from = 0) {
    const matches = ({ message = "" }) => (wanted instanceof RegExp ? wanted.test(message) : message === wanted);
    for (;;) {
      const entry = this.log.slice(from).find(matches);
      if (entry) return entry;
      if (this.#hasEnded) throw new Error(`the sidecar ended without logging ${wanted}: ${JSON.stringify(this.log)}`);
      await once(this.#events, "news");
    }
  }

  /** Does `action`, and gives the line that is logged for it. */
  async after(action, wanted) {
    const from = this.log.length;
    await action();
    return this.logged(wanted, from);
  }

  async admin(path) {
    const response = await fetch(`http://${this.#listening.admin}${path}`);
    return { status: response.status, body: await response.text() };
  }

  /** Each sample by its name and labels, such as `loglathe_records_in_total{listener="vector"}`. */
  async metrics() {
    const samples = (await this.admin("/metrics")).body.matchAll(/^([^#\n]+) (\S+)$/gm);
    return Object.fromEntries([...samples].map(([, name, value]) => [name, Number(value)]));
  }

  async untilMetric(name, isWanted) {
    while (!isWanted((await this.metrics())[name])) await sleep(25);
  }

  /** Replaces a file beside the configuration, in one step. */
  write(name, contents) {
    writeFileSync(join(this.folder, `${name}.new`), contents);
    renameSync(join(this.folder, `${name}.new`), join(this.folder, name));
  }

  configure(config) {
    this.write(this.name, typeof config === "string" ? config : JSON.stringify({ ...DEFAULTS, ...config }, null, 2));
  }

  signal(name) {
    this.child.kill(name);
  }

  /** Sends SIGHUP, and gives the line that says how the reload went. */
  reload() {
    return this.after(() => this.signal("SIGHUP"), /^reloaded|^the reload failed/);
  }

  stop(signal = "SIGTERM") {
    this.signal(signal);
    return this.exited;
  }
}
