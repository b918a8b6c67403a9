import { isDeepStrictEqual } from "node:util";
import { listen } from "../shippers/listen.js";
import type { Listener, ListenerOptions, Stage } from "../transport/transport.js";
import { messageOf } from "../runtime/errors.js";
import { ListenError } from "./facts.js";
import { ListenerStage, type Shared } from "./stage.js";

interface Open {
  readonly name: string;
  readonly stage: Stage;
  options: ListenerOptions;
  listener: Listener;
}

/** The open listeners. What changes them takes turns, so that a drain cannot miss one that is being opened. */
export class Listeners {
  private readonly all: Open[] = [];
  private isServing = false;
  private lastChange: Promise<unknown> = Promise.resolve();

  constructor(private readonly shared: Shared) {}

  get addresses(): { name: string; address: string }[] {
    return this.all.map(({ name, listener }) => ({ name, address: listener.address }));
  }

  open(wanted: readonly ListenerOptions[]): Promise<void> {
    return this.inTurn(async () => {
      for (const options of wanted) {
        const twins = this.all.filter((open) => open.options.protocol === options.protocol).length;
        const name = twins === 0 ? options.protocol : `${options.protocol}-${twins + 1}`;
        const stage = new ListenerStage(name, options.protocol, this.shared);
        this.all.push({ name, stage, options, listener: await this.listen(options, stage) });
      }
    });
  }

  /** Opens again, on the same address, each listener whose token, certificates or next hop have changed. */
  renew(wanted: readonly ListenerOptions[]): Promise<void> {
    return this.inTurn(async () => {
      for (const [index, open] of this.all.entries()) {
        const options = wanted[index]!;
        if (isDeepStrictEqual(options, open.options)) continue;
        const { address } = open.listener;
        await open.listener.drain();
        open.listener = await this.listen({ ...options, address }, open.stage);
        open.options = options;
        this.shared.log.info("a listener was renewed", { listener: open.name });
      }
    });
  }

  setServing(isServing: boolean): void {
    this.isServing = isServing;
    for (const { listener } of this.all) listener.setServing(isServing);
  }

  drain(): Promise<unknown> {
    return this.inTurn(() => Promise.all(this.all.splice(0).map(({ listener }) => listener.drain())));
  }

  private async listen(options: ListenerOptions, stage: Stage): Promise<Listener> {
    const listener = await listen(options, stage).catch((error: unknown) => {
      throw new ListenError(messageOf(error), { cause: error });
    });
    listener.setServing(this.isServing);
    return listener;
  }

  private inTurn<T>(change: () => Promise<T>): Promise<T> {
    const changed = this.lastChange.then(change);
    this.lastChange = changed.catch(() => undefined);
    return changed;
  }
}
