import { isDeepStrictEqual } from "node:util";
import { listen } from "../shippers/listen.js";
import { InFlight } from "../transport/delivery/in-flight.js";
import type { Stage } from "../transport/stage.js";
import type { Listener, ListenerOptions, Verdict } from "../transport/transport.js";
import { ListenerAccount, type Telemetry } from "./account.js";
import { ListenerPipeline, type PipelineParts } from "./pipeline.js";

/** One listener, and the pipeline that it gives to new requests. */
class OpenListener implements Stage {
  listener: Listener | undefined;
  /** Its key `listen`, which only a restart changes. */
  readonly configuredAddress: string;

  constructor(
    readonly name: string,
    readonly account: ListenerAccount,
    readonly inFlight: InFlight,
    public pipeline: ListenerPipeline,
  ) {
    this.configuredAddress = pipeline.endpoint.address;
  }

  report(verdict: Verdict, seconds: number): void {
    this.account.report(verdict, seconds);
  }
}

/** New pipelines for the open listeners. Exactly one of the two methods must be called. */
export interface Change {
  apply(): void;
  discard(): void;
}

/** The open listeners. A reload never closes one: it gives each another pipeline. */
export class Listeners {
  readonly inFlight = new InFlight();
  private readonly all: OpenListener[] = [];
  private isServing = false;
  private opened = Promise.resolve();

  constructor(private readonly telemetry: Telemetry) {}

  get addresses(): { name: string; address: string }[] {
    return this.all.map(({ name, listener }) => ({ name, address: listener!.address }));
  }

  open(wanted: readonly PipelineParts[]): Promise<void> {
    return (this.opened = this.openEach(wanted));
  }

  /** A listener that is not among `wanted` keeps all of its pipeline, so its next hop never gets another's rules. */
  async prepare(wanted: readonly PipelineParts[]): Promise<Change> {
    await this.opened;
    const pairs = [...this.match(wanted)];
    const pipelines = await Promise.all(
      pairs.map(([open, parts]) => ListenerPipeline.create(parts, open.account, open.pipeline)),
    );
    return {
      apply: () => pairs.forEach(([open], index) => this.replace(open, pipelines[index]!)),
      discard: () => pipelines.forEach((pipeline) => pipeline.retire()),
    };
  }

  setServing(isServing: boolean): void {
    this.isServing = isServing;
    for (const { listener } of this.all) listener?.setServing(isServing);
  }

  async drain(): Promise<void> {
    await this.opened.catch(() => undefined);
    await Promise.all(this.all.map(async ({ listener }) => listener?.drain()));
    for (const { pipeline } of this.all.splice(0)) pipeline.retire();
  }

  private async openEach(wanted: readonly PipelineParts[]): Promise<void> {
    for (const [index, parts] of wanted.entries()) {
      const { protocol } = parts.endpoint;
      const name = nameOf(wanted, index);
      const account = new ListenerAccount(name, protocol, this.telemetry);
      const open = new OpenListener(name, account, this.inFlight, await ListenerPipeline.create(parts, account));
      this.all.push(open);
      open.listener = await listen(protocol, open);
      open.listener.setServing(this.isServing);
    }
  }

  /** By protocol and address. One whose address has changed, which takes a restart, is known by its name. */
  private match(wanted: readonly PipelineParts[]): Map<OpenListener, PipelineParts> {
    const pairs = new Map<OpenListener, PipelineParts>();
    const unmatched = new Set(wanted.entries());
    const pairOff = (isSame: (open: OpenListener, endpoint: ListenerOptions, index: number) => boolean) => {
      for (const entry of unmatched) {
        const [index, parts] = entry;
        const open = this.all.find((open) => !pairs.has(open) && isSame(open, parts.endpoint, index));
        if (open && unmatched.delete(entry)) pairs.set(open, parts);
      }
    };
    pairOff(
      (open, { protocol, address }) =>
        open.pipeline.endpoint.protocol === protocol && open.configuredAddress === address,
    );
    pairOff((open, _, index) => open.name === nameOf(wanted, index));
    return pairs;
  }

  private replace(open: OpenListener, pipeline: ListenerPipeline): void {
    const former = open.pipeline;
    open.pipeline = pipeline;
    former.retire(pipeline);
    if (!isDeepStrictEqual(termsOfConnection(former), termsOfConnection(pipeline))) open.listener!.endConnections();
    if (!isDeepStrictEqual(former.endpoint, pipeline.endpoint)) {
      this.telemetry.log.info("a listener was renewed", { listener: open.name });
    }
  }
}

function nameOf(all: readonly PipelineParts[], index: number): string {
  const { protocol } = all[index]!.endpoint;
  const twins = all.slice(0, index).filter(({ endpoint }) => endpoint.protocol === protocol).length;
  return twins === 0 ? protocol : `${protocol}-${twins + 1}`;
}

/** What is settled once, when a connection begins. A bearer token is checked with each request. */
function termsOfConnection({ endpoint: { protocol, tls, token }, limits }: ListenerPipeline): unknown[] {
  return [
    tls !== undefined,
    tls?.ca,
    protocol === "forward" && token,
    protocol === "processor" && limits.request_bytes,
  ];
}
