import type { Readable } from "node:stream";
import { LoglatheError } from "../../runtime/errors.js";
import { limitError, type Limits } from "../../runtime/limits.js";
import type { InFlightShare } from "../delivery/in-flight.js";
import { abandonedError } from "../delivery/verdicts.js";
import { PieceQueue } from "../pieces.js";

/**
 * All that a request's stream carries, read as fast as the bytes in flight allow. `check` sees it grow, and throws to
 * refuse it. A refusal leaves the stream open, so that an answer can be sent.
 */
export function readBody(
  stream: Readable,
  limits: Limits,
  share: InFlightShare,
  check: (body: PieceQueue) => void,
): Promise<PieceQueue> {
  if (stream.destroyed) return Promise.reject(abandonedError());
  return new Promise((resolve, reject) => {
    const body = new PieceQueue();
    const onSilence = () => (stream.isPaused() ? silence.refresh() : fail(silenceError(limits)));
    const silence: NodeJS.Timeout = setTimeout(onSilence, limits.silence_milliseconds);
    let isReading = true;
    const stop = () => {
      isReading = false;
      clearTimeout(silence);
      stream.off("data", onData).off("end", onEnd).off("close", onClose);
    };
    const fail = (error: Error): void => {
      stop();
      reject(error);
    };
    const readOn = () => {
      if (!isReading) return;
      silence.refresh();
      stream.resume();
    };
    const waitForRoom = () => {
      stream.pause();
      share.waitFor(() => share.mayRead()).then(readOn, fail);
    };
    const onData = (piece: Buffer) => {
      silence.refresh();
      body.push(piece);
      share.add(piece.length);
      try {
        check(body);
      } catch (error) {
        return fail(error as Error);
      }
      if (!share.mayRead()) waitForRoom();
    };
    const onEnd = () => {
      stop();
      resolve(body);
    };
    const onClose = () => fail(abandonedError());
    stream.on("data", onData).on("end", onEnd).on("close", onClose);
    if (!share.mayRead()) waitForRoom();
  });
}

export function checkRequestSize(size: number, limits: Limits): void {
  if (size > limits.request_bytes) throw limitError("request_bytes", "the request", limits);
}

/** A request that has stopped arriving must not keep its share of the bytes in flight for ever. */
export function silenceError(limits: Limits): LoglatheError {
  return new LoglatheError(
    "abandoned",
    limitError("silence_milliseconds", "a pause within the request", limits).message,
  );
}

/** Far more than any next hop has to say, and as much as a processor's reply can be. */
const MOST_REPLY_BYTES = 5 * 1024 * 1024;

/** What a next hop's reply carries until it ends or is cut off. The caller's deadline bounds the wait. */
export function readReply(stream: Readable): Promise<Buffer> {
  const pieces: Buffer[] = [];
  let size = 0;
  stream.on("data", (piece: Buffer) => {
    if ((size += piece.length) <= MOST_REPLY_BYTES) pieces.push(piece);
    else stream.destroy(new Error(`its reply is over ${MOST_REPLY_BYTES} bytes`));
  });
  return new Promise((resolve) => {
    const finish = () => resolve(Buffer.concat(pieces.splice(0)));
    stream.on("end", finish).on("close", finish);
  });
}
