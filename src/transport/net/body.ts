import type { Readable } from "node:stream";
import { limitError, currentLimits } from "../../runtime/limits.js";
import { ABANDONED, later, Refused } from "../delivery/verdicts.js";

/** Sees a body grow, and throws to refuse it. */
type OnGrowth = (size: number, pieces: readonly Buffer[]) => void;

/** All that a stream carries. A refusal leaves the stream open and discards the rest, so that an answer can be sent. */
export function readBody(stream: Readable, onGrowth: OnGrowth = checkRequestSize): Promise<Buffer> {
  if (stream.destroyed) return Promise.reject(new Refused(ABANDONED));
  if (stream.readableEnded) return Promise.resolve(Buffer.alloc(0));
  return new Promise((resolve, reject) => {
    const pieces: Buffer[] = [];
    let size = 0;
    const silence = setTimeout(() => fail(tooSilent()), currentLimits().silence_milliseconds);
    const stop = () => {
      clearTimeout(silence);
      stream.off("data", onData).off("end", onEnd).off("close", onClose);
    };
    const fail = (error: Error) => {
      stop();
      reject(error);
    };
    const onData = (piece: Buffer) => {
      silence.refresh();
      pieces.push(piece);
      try {
        onGrowth((size += piece.length), pieces);
      } catch (error) {
        fail(error as Error);
      }
    };
    const onEnd = () => {
      stop();
      resolve(Buffer.concat(pieces, size));
    };
    const onClose = () => fail(new Refused(ABANDONED));
    stream.on("data", onData).on("end", onEnd).on("close", onClose).resume();
  });
}

export function checkRequestSize(size: number): void {
  if (size > currentLimits().request_bytes) throw limitError("request_bytes", "the request");
}

/** A request that has stopped arriving must not keep its room for ever. */
export function tooSilent(): Refused {
  return new Refused(later("abandoned", limitError("silence_milliseconds", "a pause within the request").message));
}
