import { parentPort } from "node:worker_threads";
import { check, type CheckRequest } from "./check.js";

parentPort!.on(
  "message",
  (request: CheckRequest) => void check(request).then((found) => parentPort!.postMessage(found)),
);
parentPort!.postMessage("ready");
