// Preloaded into a sidecar, this gives its rules a store whose state is the text of the file that STORE_FILE names.
import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { isMainThread } from "node:worker_threads";

if (isMainThread && !process.argv.includes("serve")) {
  const { Engine } = await import("#dist/engine/engine.js");
  const { LoglatheError, UnavailableError } = await import("#dist/runtime/errors.js");
  const state = () => readFileSync(process.env.STORE_FILE, "utf8");
  const { ready } = Engine.prototype;
  const waiting = [];
  let hasLoaded = false;

  // An engine that is never ready asks before each request, as one with look-ups would wait for its store.
  Object.defineProperty(Engine.prototype, "isReady", { get: () => false, set() {} });

  Engine.prototype.ready = async function () {
    while (state() === "slow") await sleep(10);
    if (state() === "down") throw new UnavailableError("the store is down");
    if (state() === "refusing") throw new LoglatheError("store", "the store has no such column");
    if (state() === "answers in pairs" && hasLoaded) {
      await new Promise((resolve) => waiting.push(resolve) === 2 && waiting.splice(0).forEach((answer) => answer()));
    }
    await ready.call(this);
    hasLoaded = true;
  };
}
