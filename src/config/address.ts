import { resolve } from "node:path";
import { text } from "./scalars.js";
import { refined } from "./setting.js";

const LOOPBACK = "127.0.0.1";
const HOST_AND_PORT = /^(?:(\[[\da-f:.]+(?:%\w+)?\]|[\w.-]*):)?(\d{1,5})$/i;
/** Linux's limit. A longer path would be cut short without a word. */
const SOCKET_PATH_BYTES = 107;

/** `host:port`, where a missing host is loopback, or `unix:` and an absolute path. */
export const address = refined(text, (text, place) => {
  const [, socket] = /^unix:(?:\/\/)?(.+)$/.exec(text) ?? [];
  if (socket !== undefined) {
    const path = resolve(place.reading.folder, socket);
    if (Buffer.byteLength(path) <= SOCKET_PATH_BYTES) return `unix:${path}`;
    return place.report(`is longer than the ${SOCKET_PATH_BYTES} bytes that a socket's path can have`);
  }
  const [, host, port] = HOST_AND_PORT.exec(text) ?? [];
  if (Number(port) <= 65535) return `${host || LOOPBACK}:${Number(port)}`;
  return place.report(`must be HOST:PORT, a port or unix:PATH${text.includes("://") ? ", with no scheme" : ""}`);
});

export function isAnyPort(address: string): boolean {
  return !address.startsWith("unix:") && address.endsWith(":0");
}

/** Whether what is sent to `target` arrives at `listening`, as far as the text tells. */
export function reaches(target: string, listening: string): boolean {
  const plain = (address: string) => address.replace(/^(localhost|0\.0\.0\.0|\[::\]):/, `${LOOPBACK}:`);
  return !isAnyPort(listening) && plain(target) === plain(listening);
}
