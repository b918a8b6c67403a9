import { isDeepStrictEqual } from "node:util";
import type { ListenerConfig } from "../config/schema.js";
import { listen } from "../shippers/listen.js";
import { Admission } from "../transport/delivery/admission.js";
import type { InFlight } from "../transport/delivery/in-flight.js";
import type { Stage } from "../transport/stage.js";
import type { Listener, Verdict } from "../transport/transport.js";
import { ListenerAccount, type Telemetry } from "./account.js";
import { ListenerPipeline, type ListenerState, type PipelineParts } from "./pipeline.js";

/** One listener, and the pipeline that it gives to new requests. A reload never closes it, but replaces the pipeline. */
export class OpenListener implements Stage {
  /** False while its pipeline is not what the files say. */
  isCurrent = true;
  private listener: Listener | undefined;

  private constructor(
    /** As it was at the start, which fixed its name, its protocol and its address. */
    readonly initial: ListenerConfig,
    readonly inFlight: InFlight,
    private readonly state: ListenerState,
    private readonly telemetry: Telemetry,
    public pipeline: ListenerPipeline,
  ) {}

  static async create(
    config: ListenerConfig,
    parts: PipelineParts,
    inFlight: InFlight,
    telemetry: Telemetry,
  ): Promise<OpenListener> {
    const state = { account: new ListenerAccount(config, telemetry), admission: new Admission(inFlight) };
    return new OpenListener(config, inFlight, state, telemetry, await ListenerPipeline.create(parts, state));
  }

  get name(): string {
    return this.initial.name;
  }

  /** As it was bound. */
  get address(): string {
    return this.listener!.address;
  }

  get isServing(): boolean {
    return this.pipeline.workers.isServing;
  }

  async listen(): Promise<void> {
    this.listener = await listen(this.initial.endpoint.protocol, this);
  }

  report(verdict: Verdict, seconds: number): void {
    this.state.account.report(verdict, seconds);
  }

  /** What its health checks answer, unless its own rules are not loaded. */
  setServing(isServing: boolean): void {
    this.listener?.setServing(isServing && this.isServing);
  }

  /** The result is either given to `replace`, or retired. */
  prepare(parts: PipelineParts): Promise<ListenerPipeline> {
    return ListenerPipeline.create(parts, this.state, this.pipeline);
  }

  replace(pipeline: ListenerPipeline): void {
    const former = this.pipeline;
    this.pipeline = pipeline;
    this.isCurrent = true;
    former.retire(pipeline);
    if (!isDeepStrictEqual(termsOfConnection(former), termsOfConnection(pipeline))) this.listener!.endConnections();
    if (!isDeepStrictEqual(former.endpoint, pipeline.endpoint)) {
      this.telemetry.log.info("a listener was renewed", { listener: this.name });
    }
  }

  async drain(): Promise<void> {
    await this.listener?.drain();
  }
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
