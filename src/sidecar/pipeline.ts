import { isDeepStrictEqual } from "node:util";
import type { Limits } from "../runtime/limits.js";
import { codecNamed } from "../shippers/codecs.js";
import { connect } from "../shippers/listen.js";
import type { Admission } from "../transport/delivery/admission.js";
import { NextHop } from "../transport/delivery/next-hop.js";
import type { Batch, Pipeline, ResultSink } from "../transport/stage.js";
import type { ListenerOptions } from "../transport/transport.js";
import type { ListenerAccount } from "./account.js";
import type { RuleWorkers } from "./rule-workers.js";
import { Shared } from "./shared.js";

/** How long a next hop that the configuration no longer names may take to answer what it has been sent. */
const FORMER_HOP_MILLISECONDS = 2000;

/** All that a configuration says of one listener. */
export interface PipelineParts {
  readonly endpoint: ListenerOptions;
  readonly limits: Limits;
  readonly workers: Shared<RuleWorkers>;
  /** Whether other listeners run on these workers too. */
  readonly sharesWorkers: boolean;
}

/** What a listener keeps through all of its pipelines. */
export interface ListenerState {
  readonly account: ListenerAccount;
  readonly admission: Admission;
}

/** A listener's pipeline, which keeps its workers and its next hop open until its last request is answered. */
export class ListenerPipeline implements Pipeline {
  readonly endpoint: ListenerOptions;
  readonly limits: Limits;
  readonly workers: RuleWorkers;
  readonly sharedWorkers: Shared<RuleWorkers>;
  private readonly sharesWorkers: boolean;
  private readonly users: Shared<undefined>;

  private constructor(
    { endpoint, limits, workers, sharesWorkers }: PipelineParts,
    private readonly sharedHop: Shared<NextHop> | undefined,
    private readonly state: ListenerState,
  ) {
    this.endpoint = endpoint;
    this.limits = limits;
    this.workers = workers.value;
    this.sharedWorkers = workers.retain();
    this.sharesWorkers = sharesWorkers;
    this.users = new Shared(undefined, () => {
      workers.release();
      sharedHop?.release();
    });
  }

  /** It shares the next hop of the `former` pipeline, and so its connections, where nothing about that has changed. */
  static async create(
    parts: PipelineParts,
    state: ListenerState,
    former?: ListenerPipeline,
  ): Promise<ListenerPipeline> {
    const { protocol, nextHop: options } = parts.endpoint;
    if (protocol === "processor" || !options) return new ListenerPipeline(parts, undefined, state);
    const sharedHop = isDeepStrictEqual(options, former?.endpoint.nextHop)
      ? former!.sharedHop!.retain()
      : new Shared(
          new NextHop(state.account.measured(await connect(protocol, options)), options, codecNamed),
          (nextHop) => nextHop.close(),
        );
    return new ListenerPipeline(parts, sharedHop, state);
  }

  get nextHop(): NextHop | undefined {
    return this.sharedHop?.value;
  }

  get dropsFailed(): boolean {
    return this.workers.ruleSet.rules.options.onError === "drop";
  }

  retain(): () => void {
    this.users.retain();
    return () => this.users.release();
  }

  transform(batch: Batch, results: ResultSink): Promise<void> {
    const { account, admission } = this.state;
    const { nextHop, workers, limits } = this;
    return account.follow(batch, () => {
      if (!nextHop || !(this.sharesWorkers || admission.hasWaiting)) return workers.run(batch, results);
      const terms = { limits, timeoutMilliseconds: nextHop.options.timeoutMilliseconds };
      return admission.run(batch, results, terms, (counted) => workers.run(batch, counted));
    });
  }

  countFailed(records: number): void {
    this.state.account.countFailed(records);
  }

  /** No further request will take it. Those under way finish with it, unless they are stuck at a hop that was moved off. */
  retire(successor?: ListenerPipeline): void {
    const { nextHop } = this;
    if (successor && nextHop && nextHop.options.address !== successor.nextHop?.options.address) {
      setTimeout(() => nextHop.close(), FORMER_HOP_MILLISECONDS).unref();
    }
    this.users.release();
  }
}
