import { limitError } from "../../runtime/limits.js";
import type { Cargo, CodecName, Stage, Verdict } from "../transport.js";
import type { Lane, Ticket } from "./lane.js";
import { ABANDONED, combine, later, Refused, TAKEN, UNAUTHENTICATED, verdictOnError } from "./verdicts.js";

/** A request's bytes as they arrived. */
export interface Body {
  readonly bytes: Buffer;
  /** Present where the bytes are compressed. */
  readonly inflate?: () => Promise<Buffer>;
}

/** Is told how many bytes of a request have arrived, and throws where there is no room for them. */
export type Hold = (bytes: number) => void;

/** One request, whatever its protocol. */
export interface Incoming {
  /** Undefined for what passes through unchanged: metrics and traces. */
  readonly codec: CodecName | undefined;
  readonly isAuthorized: boolean;
  /** The largest message that `deliver` takes. */
  readonly maxBytes: number;
  read(hold: Hold): Promise<Body>;
  /** Whether the shipper has stopped waiting, and so will send the request again. */
  isAbandoned(): boolean;
  deliver(message: Buffer): Promise<Verdict>;
}

/** Carries a request through the rules to the next hop. It is taken only once the next hop has taken all of it. */
export async function relay(stage: Stage, lane: Lane, incoming: Incoming): Promise<Verdict> {
  const startedAt = performance.now();
  const ticket = lane.enter();
  const room = new Room(stage);
  const verdict = await carry(stage, ticket, room, incoming).catch(verdictOnError);
  room.release();
  lane.leave(ticket, verdict.kind === "later");
  stage.report(verdict, (performance.now() - startedAt) / 1000);
  return verdict;
}

async function carry(stage: Stage, ticket: Ticket, room: Room, incoming: Incoming): Promise<Verdict> {
  if (!incoming.isAuthorized) return UNAUTHENTICATED;
  await ticket.mayRead;
  if (ticket.isOvertaking) return OVERTAKING;
  const messages = await readAndTransform(stage, ticket, room, incoming);
  const size = messages.reduce((sum, { length }) => sum + length, 0);
  room.hold(size, "results");

  await ticket.mayDeliver;
  if (ticket.isOvertaking) return OVERTAKING;
  let verdict = TAKEN;
  for (const message of messages) {
    if (incoming.isAbandoned()) return ABANDONED;
    const answer = await incoming.deliver(message);
    if (answer.kind === "later") return answer;
    verdict = combine(verdict, answer);
  }
  return verdict;
}

/** Apart from `carry`, so that nothing holds the request while its results wait. */
async function readAndTransform(stage: Stage, ticket: Ticket, room: Room, incoming: Incoming): Promise<Buffer[]> {
  if (incoming.isAbandoned()) throw new Refused(ABANDONED);
  room.hold(0);
  const { bytes, inflate } = await incoming.read((size) => room.hold(size));
  room.hold(bytes.length);
  const request = inflate ? await oneAtATime(() => inflateInto(room, inflate)) : bytes;
  ticket.read.resolve();
  return incoming.codec ? stage.transform(incoming.codec, request, incoming.maxBytes) : [request];
}

async function inflateInto(room: Room, inflate: () => Promise<Buffer>): Promise<Buffer> {
  const request = await inflate();
  room.hold(request.length);
  return request;
}

const OVERTAKING = later("busy", "an earlier request on this connection has to be sent again first");

/** One request's share of the bytes in flight. */
class Room {
  private releaseHeld: (() => void) | undefined;

  constructor(private readonly stage: Stage) {}

  /** Makes the share `bytes`, or throws. */
  hold(bytes: number, cargo: Cargo = "request"): void {
    this.release();
    this.releaseHeld = this.stage.admit(bytes, cargo);
    if (!this.releaseHeld)
      throw new Refused(later("busy", limitError("in_flight_bytes", "the data in flight").message));
  }

  release(): void {
    this.releaseHeld?.();
    this.releaseHeld = undefined;
  }
}

let lastInflation: Promise<unknown> = Promise.resolve();

/** A small request can inflate to the limit before its size is known, so only one at a time may. */
function oneAtATime(inflate: () => Promise<Buffer>): Promise<Buffer> {
  const inflation = lastInflation.then(inflate);
  lastInflation = inflation.then(
    () => undefined,
    () => undefined,
  );
  return inflation;
}
