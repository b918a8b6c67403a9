import { endsOfValues } from "../../../formats/msgpack/skipper.js";
import { joined, sizeOf } from "../../../transport/pieces.js";
import { holdsLogs, type Message } from "./message.js";
import { header } from "./tokens.js";

/** A larger message is a batch already. */
export const SMALL_MESSAGE_BYTES = 16 * 1024;
const MERGED_BYTES = 512 * 1024;
/** Any other option could mean something for its own message alone. */
const COMMON_OPTIONS = new Set(["chunk", "size", "fluent_signal"]);
const ENTRY = header("array", 2);

/** Gathers small neighbours with one tag, since a request costs as much as dozens of records do. */
export class Merger {
  private messages: Message[] = [];
  private size = 0;

  /** Gives whether `message` has joined those that are gathered, or become the first. */
  tryToAdd(message: Message, mostBytes: number): boolean {
    const size = sizeOf(message.entries);
    if (size > SMALL_MESSAGE_BYTES || !holdsLogs(message)) return false;
    for (const name of message.options.keys()) if (!COMMON_OPTIONS.has(name)) return false;
    if (message.mode === "packed" && !isWholeValues(joined(message.entries))) return false;
    const [first] = this.messages;
    if (first && (this.size + size > Math.min(MERGED_BYTES, mostBytes) || !areAlike(first, message))) return false;
    this.messages.push(message);
    this.size += size;
    return true;
  }

  take(): Message[] {
    this.size = 0;
    return this.messages.splice(0);
  }
}

/** One message with the entries of all. Message mode can hold only one, and becomes Forward mode. */
export function merge(messages: readonly Message[]): Message {
  const first = messages[0]!;
  if (messages.length === 1) return first;
  const entries: Buffer[] = [];
  let count = 0;
  for (const message of messages) {
    if (message.mode === "message") entries.push(ENTRY);
    entries.push(...message.entries);
    count += message.count;
  }
  // The codec counts anew what leaves, so the first one's `size` does no harm.
  return { ...first, mode: first.mode === "packed" ? "packed" : "forward", entries: [Buffer.concat(entries)], count };
}

function areAlike(one: Message, other: Message): boolean {
  return (
    one.mode === other.mode && one.options.has("chunk") === other.options.has("chunk") && one.tag.equals(other.tag)
  );
}

/** An entry that is cut short must not borrow the bytes of the next message. */
function isWholeValues(bytes: Buffer): boolean {
  return (endsOfValues(bytes).at(-1) ?? 0) === bytes.length;
}
