import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { toNdjson } from "../formats/json/shown.js";
import type { RecordedBatch } from "../recordings/format.js";
import { recordsOf } from "../recordings/records.js";
import { Sender } from "../recordings/sender.js";
import { type Endpoint, type Protocol, PROTOCOLS } from "../transport/transport.js";
import { address } from "../config/address.js";
import { unreadableFile, readTextFile } from "../values/text-file.js";
import { EXIT } from "./failure.js";
import { flagValue } from "./flag-value.js";
import { printThrough, warn } from "./print.js";
import type { Consumer } from "./consumer.js";
import { LoglatheError } from "../runtime/errors.js";
import { counted } from "../runtime/plural.js";

/** The pauses between the attempts to send one batch. With `--follow`, the last is repeated. */
const PAUSES_MILLISECONDS = [100, 400, 1000, 2500];
/** The next hop may ask for a longer one, up to this. */
const LONGEST_PAUSE_MILLISECONDS = 60_000;

export interface SendFlags {
  /** Each `ADDRESS` or `PROTOCOL=ADDRESS`. */
  to?: string[];
  tokenFile?: string;
  tls?: boolean;
  caFile?: string;
  certFile?: string;
  keyFile?: string;
}

/** `following` is the signal that ends `--follow`, until which a batch is tried again and again. */
export function sending(flags: SendFlags, following: AbortSignal | undefined): Consumer {
  const addresses = new Map(flags.to!.map(parseTarget));
  const security = securityOf(flags);
  const addressOf = (protocol: Protocol) => {
    const found = addresses.get(protocol) ?? addresses.get(undefined);
    if (found === undefined)
      throw new LoglatheError("usage", `the recording has ${protocol} batches: add --to ${protocol}=ADDRESS`);
    return found;
  };
  const sender = new Sender((protocol) => ({ address: addressOf(protocol), ...security }));
  const describe = ({ sequence, protocol }: RecordedBatch) =>
    `batch ${sequence} (${protocol}, to ${addressOf(protocol)})`;
  const counts = { taken: 0, refused: 0 };

  const deliver = async (batch: RecordedBatch) => {
    for (let attempt = 0; ; attempt++) {
      const { verdict, records } = await sender.send(batch);
      if (verdict.kind !== "later") return { verdict, records };
      const complaint = `${describe(batch)} was not taken: ${verdict.reason}`;
      if (following?.aborted ?? attempt === PAUSES_MILLISECONDS.length) throw new Error(complaint);
      if (attempt === PAUSES_MILLISECONDS.length) warn(`${complaint}; still trying`);
      const pause = PAUSES_MILLISECONDS[attempt] ?? PAUSES_MILLISECONDS.at(-1)!;
      await sleep(Math.max(pause, Math.min(verdict.retryAfterMilliseconds ?? 0, LONGEST_PAUSE_MILLISECONDS)));
    }
  };

  return {
    async take(batch) {
      // Forward has no way to refuse a malformed request, which would be tried for ever.
      if (!(await recordsOf(batch, warn))) return;
      const { verdict, records } = await deliver(batch);
      await printThrough(toNdjson(records));
      counts[verdict.kind === "taken" ? "taken" : "refused"]++;
      if (counts.refused > 0) process.exitCode = EXIT.fault;
      if (verdict.kind === "never") warn(`${describe(batch)} was refused: ${verdict.reason}`);
      if (verdict.kind === "partial") warn(`${describe(batch)} had ${verdict.rejected} rejected: ${verdict.reason}`);
    },
    finish: () => console.error(`${counted(counts.taken, "batch", "batches")} taken, ${counts.refused} refused`),
    close: () => sender.close(),
  };
}

function parseTarget(target: string): [Protocol | undefined, string] {
  const [, name, text = target] = /^([\w-]+)=(.*)$/.exec(target) ?? [];
  const protocol = PROTOCOLS.find((known) => known === name);
  if (name !== undefined && !protocol)
    throw new LoglatheError("usage", `--to ${name}: the protocols are ${PROTOCOLS.join(", ")}`);
  return [protocol, flagValue("--to", address, text)];
}

function securityOf({ tokenFile, tls, caFile, certFile, keyFile }: SendFlags): Omit<Endpoint, "address"> {
  if (!certFile !== !keyFile) throw new LoglatheError("usage", "--cert-file and --key-file go together");
  const [ca, cert, key] = [caFile, certFile, keyFile].map((path) => {
    try {
      return path === undefined ? undefined : readFileSync(path);
    } catch (error) {
      throw unreadableFile(path!, error);
    }
  });
  return { token: tokenFile && readTextFile(tokenFile).trim(), tls: tls || ca || cert ? { ca, cert, key } : undefined };
}
