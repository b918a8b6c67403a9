import { createHash, randomBytes, randomUUID } from "node:crypto";
import net from "node:net";
import { setImmediate as nextTurn } from "node:timers/promises";
import tls from "node:tls";
import { gunzipSync } from "node:zlib";
import { decode, decodeMultiStream } from "@msgpack/msgpack";
import { eventTime, pack, unpack } from "../wire/forward.js";
import { partsOfMessage, valueSplitter } from "../wire/msgpack-stream.js";
import { NextHop } from "./next-hop.js";
import { dial, serverOptions, writeRequest } from "./sockets.js";

const SIGNALS = ["logs", "metrics", "traces"];
const TIME = eventTime(1_700_000_000, 123_456_789);
const NO_ANSWER = { outcome: "retry", detail: "no answer" };

export const build = (records) => Buffer.concat(records.map((record) => pack([TIME, record])));
export const read = (payload) => unpack(payload).map(([, record]) => record);

const digest = (...parts) => parts.reduce((hash, part) => hash.update(part), createHash("sha512")).digest("hex");

/** The library refuses the name `__proto__`. Records are read from the bytes, not through this. */
const keyDecoder = {
  canBeCached: () => true,
  decode: (bytes, start, length) =>
    String.fromCharCode(...bytes.subarray(start, start + length)).replace("__proto__", ""),
};

/** Gives a function for the next value of a socket, which is undefined once that has closed. */
export function valuesOf(socket) {
  const values = decodeMultiStream(socket, { keyDecoder });
  return () =>
    values.next().then(
      ({ value }) => value,
      () => undefined,
    );
}

/** PackedForward. Requests do not wait for the acknowledgements of earlier ones. */
export function connect(address, { tls, token } = {}) {
  let link;
  const open = () => {
    const socket = dial(address, tls);
    const next = valuesOf(socket);
    const ready = token === undefined ? Promise.resolve(true) : prove(socket, next, token);
    return { socket, next, ready };
  };

  const send = async (payload, { encoding, signal = "logs", truncate, ack = true } = {}) => {
    if (!link || link.socket.destroyed) link = open();
    const { socket, next, ready } = link;
    const chunk = randomUUID();
    const options = {
      fluent_signal: SIGNALS.indexOf(signal),
      ...(ack && { chunk }),
      ...(encoding && { compressed: encoding }),
    };
    const head = Buffer.from("\x93\xa3app\xc6\0\0\0\0", "latin1");
    head.writeUInt32BE(payload.length, head.length - 4);
    if (await ready) {
      if (writeRequest(socket, [head, payload, pack(options)], truncate) && truncate) socket.end();
      if (!ack)
        return new Promise((resolve) => socket.write("", (error) => resolve(error ? NO_ANSWER : { outcome: "taken" })));
      if ((await next())?.ack === chunk) return { outcome: "taken", localPort: socket.localPort };
    }
    socket.destroy();
    return NO_ANSWER;
  };
  return { send, close: () => link?.socket.destroy() };
}

async function prove(socket, next, key) {
  const [, { nonce = "" } = {}] = (await next()) ?? [];
  const salt = randomBytes(16);
  socket.write(pack(["PING", "sender", salt, digest(salt, "sender", nonce, key), "", ""]));
  const [, isAccepted, , name, proof] = (await next()) ?? [];
  return isAccepted === true && proof === digest(salt, name, nonce, key);
}

async function challenge(socket, next, key) {
  // Bytes that are not text, as Fluentd's nonce is.
  const nonce = Buffer.concat([Buffer.of(0xff), randomBytes(15)]);
  socket.write(pack(["HELO", { nonce, auth: "", keepalive: true }]));
  const [kind, name, salt, proof] = (await next()) ?? [];
  const hasKey = kind === "PING" && proof === digest(salt, name, nonce, key);
  socket.write(pack(["PONG", hasKey, "", "hop", hasKey ? digest(salt, "hop", nonce, key) : ""]));
  return hasKey;
}

/**
 * A request also has its `bytes` as they came. Its `payload` is its entries, whatever the mode. The requests of one
 * connection are decided on side by side, and acknowledged in order.
 */
export function startNextHop({ address, tls: security, token } = {}) {
  const serve = async (socket) => {
    socket.setNoDelay().on("error", () => undefined);
    const next = rawValuesOf(socket);
    const decoded = async () => decode((await next()) ?? pack(null));
    let isServing = token === undefined || (await challenge(socket, decoded, token));
    let answered = Promise.resolve();
    for (let bytes; isServing && (bytes = await next());) {
      const { entries, options } = partsOfMessage(bytes);
      const { chunk, compressed: encoding, fluent_signal: signal = 0 } = decode(options);
      const decision = hop.decide({
        bytes,
        payload: encoding ? gunzipSync(entries) : entries,
        signal: SIGNALS[signal],
        encoding,
      });
      answered = answered.then(async () => {
        if ((await decision) !== "take") socket.destroySoon();
        else if (socket.writable) socket.write(pack({ ack: chunk }));
      });
      // A receiver that hangs up at once reads no further.
      isServing = (await Promise.race([decision, nextTurn("take")])) === "take" && socket.writable;
    }
    await answered;
    socket.destroySoon();
  };
  const hop = new NextHop(
    security ? tls.createServer(serverOptions(security), serve) : net.createServer(serve),
    address,
  );
  return hop.start();
}

/** As `valuesOf`, but gives each value's bytes. */
function rawValuesOf(socket) {
  const split = valueSplitter();
  const values = (async function* () {
    for await (const chunk of socket.iterator({ destroyOnReturn: false })) yield* split(chunk);
  })();
  return () =>
    values.next().then(
      ({ value }) => value,
      () => undefined,
    );
}
