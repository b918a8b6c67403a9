// A program in a child process with a small heap. Run by itself, this file is that child.
import { fork } from "node:child_process";
import { EventEmitter, once } from "node:events";
import { fileURLToPath } from "node:url";
import { compile } from "loglathe";

const self = fileURLToPath(import.meta.url);

/** Rejects as the first load does. Whatever is waited for rejects if the child dies, as it does when its heap is full. */
export async function inSmallHeap(t, mebibytes, rules, options) {
  const execArgv = [`--max-old-space-size=${mebibytes}`];
  const env = { ...process.env, NODE_OPTIONS: "" };
  const child = fork(self, [JSON.stringify([rules, options])], {
    execArgv,
    env,
    stdio: ["ignore", "ignore", "pipe", "ipc"],
  });
  const messages = new EventEmitter();
  let printed = "";
  child.stderr.on("data", (text) => (printed += text));
  child.on("message", ([kind, content]) => messages.emit(kind, content));
  const died = once(child, "close").then(() => Promise.reject(new Error(`the child died: ${printed.slice(0, 2000)}`)));
  const close = () => (child.kill(), died.catch(() => undefined));
  died.catch(() => undefined);
  t.teardown(close);

  const one = async (record) => {
    child.send(record);
    const [{ result, error }] = await Promise.race([once(messages, "result"), died]);
    if (error) throw Object.assign(new Error(), error);
    return result;
  };
  /** Does `change`, and gives the first event from then on that has these properties, or passes this test. */
  const next = async (wanted, change) => {
    const hasProperties = (event) => Object.entries(wanted).every(([name, value]) => event[name] === value);
    const matches = typeof wanted === "function" ? wanted : hasProperties;
    const found = new Promise((resolve) =>
      messages.on("event", function look(event) {
        if (!matches(event)) return;
        messages.off("event", look);
        resolve(event);
      }),
    );
    await change?.();
    return Promise.race([found, died]);
  };
  await one({});
  return { one, next, close };
}

if (process.argv[1] === self) {
  const [rules, options] = JSON.parse(process.argv[2]);
  const program = compile(rules, { ...options, onStoreEvent: (event) => process.send(["event", event]) });
  process.on("message", (record) =>
    program.process([record]).then(
      ([{ record }]) => process.send(["result", { result: record }]),
      ({ name, message }) => process.send(["result", { error: { name, message } }]),
    ),
  );
}
