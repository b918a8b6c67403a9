// A draft as a link. It stands after the #, which a browser sends to no server.
import { parseDraft } from "../draft.js";
import { PLAYGROUND_LIMITS } from "../limits.js";
import type { Draft } from "../protocol.js";

const PREFIX = "#draft=";

export function hasDraft(fragment: string): boolean {
  return fragment.startsWith(PREFIX);
}

export async function toFragment(draft: Draft): Promise<string> {
  const packed = new Blob([JSON.stringify(draft)]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return PREFIX + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** Undefined for a link that was cut short or changed on its way, or that holds more than the playground runs. */
export async function fromFragment(fragment: string): Promise<Draft | undefined> {
  try {
    const base64 = fragment.slice(PREFIX.length).replaceAll("-", "+").replaceAll("_", "/");
    const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
    const unpacked = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
    return parseDraft(await new Response(unpacked.pipeThrough(atMost(PLAYGROUND_LIMITS.requestBytes))).text());
  } catch {
    return undefined;
  }
}

function atMost(maxBytes: number): TransformStream<Uint8Array, Uint8Array> {
  let size = 0;
  return new TransformStream({
    transform(piece, controller) {
      if ((size += piece.length) > maxBytes) throw new RangeError("the draft is too large");
      controller.enqueue(piece);
    },
  });
}
