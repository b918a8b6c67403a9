import type * as IoRedis from "ioredis";
import type { Fetch } from "../keyed-store.js";
import { isReply } from "./connection.js";
import { type Address, announcedAddress, splitAddress } from "./topology.js";

const REDIRECTION = /^(MOVED|ASK) (\d+) (\S+)/;

export interface RedisKey {
  readonly text: string;
  readonly bytes: Buffer;
}

/** A try, and what it does with each key's outcome. */
export interface Reading extends Pick<Fetch<never>, "signal" | "heard" | "onAbort" | "countRoundTrip"> {
  onValue(key: RedisKey, value: Buffer | null): void;
  onForbidden(key: RedisKey): void;
}

/** An MGET. */
export interface Command {
  readonly node: Address;
  readonly keys: readonly RedisKey[];
  /** The keys are on their way to this node, which serves them only after ASKING. */
  readonly isImporting?: boolean;
}

/** Gives the error with which Redis answered, if it did. */
export async function run(
  { keys, isImporting }: Command,
  client: IoRedis.Redis,
  reading: Reading,
): Promise<Error | undefined> {
  try {
    const [, values] = await Promise.all([
      isImporting && client.asking(),
      client.mgetBuffer(keys.map(({ bytes }) => bytes)),
    ]);
    keys.forEach((key, index) => reading.onValue(key, values[index] ?? null));
  } catch (error) {
    if (!isReply(error)) throw error;
    return error;
  } finally {
    reading.heard();
  }
  return undefined;
}

export function redirectionIn(message: string, asked: Address) {
  const [, kind, slot, address] = REDIRECTION.exec(message) ?? [];
  if (address === undefined) return undefined;
  const { host, port } = splitAddress(address);
  return { slot: Number(slot), target: announcedAddress(host, port, asked), isImporting: kind === "ASK" };
}
