import { parentPort } from "node:worker_threads";
import { answer } from "./answer.js";
import type { Draft } from "./protocol.js";

parentPort!.on("message", (draft: Draft) => void answer(draft).then((result) => parentPort!.postMessage(result)));
parentPort!.postMessage("ready");
