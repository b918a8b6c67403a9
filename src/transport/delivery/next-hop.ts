import type { Pieces } from "../pieces.js";
import type { Client, NextHopOptions, SendOptions, Verdict } from "../transport.js";

/** Where a listener's batches go on to. */
export class NextHop {
  constructor(
    private readonly client: Client,
    readonly options: NextHopOptions,
  ) {}

  /** Sending a request's messages one after another must not make it outlast its shipper's patience. */
  get inTurnMilliseconds(): number {
    return this.options.timeoutMilliseconds / 4;
  }

  send(message: Pieces, options: SendOptions): Promise<Verdict> {
    return this.client.send(message, options);
  }

  close(): void {
    this.client.close();
  }
}
