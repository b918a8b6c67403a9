import type { State } from "./admin.js";
import type { OpenListener } from "./open-listener.js";

/** How long the rules that have loaded wait for those that still load, before the sidecar is ready without them. */
const GRACE_MILLISECONDS = 5000;

/** Whether the sidecar is ready. One listener that serves is enough, since a pod that is not ready gets no traffic. */
export class Health {
  private phase: "opening" | "loading" | "started" | "draining" = "opening";
  private grace: NodeJS.Timeout | undefined;

  constructor(
    private readonly listeners: readonly OpenListener[],
    private readonly onStarted: () => void,
  ) {}

  get state(): State {
    if (this.phase === "draining") return "draining";
    if (this.phase !== "started") return "starting";
    return this.listeners.some(({ isServing }) => isServing) ? "ready" : "unable";
  }

  /** Undefined where no listener has the name. */
  stateOf(name: string): State | undefined {
    const workers = this.listeners.find((listener) => listener.name === name)?.pipeline.workers;
    if (!workers) return undefined;
    if (this.phase === "draining") return "draining";
    if (this.phase === "opening" || workers.state === "loading" || workers.state === "retrying") return "starting";
    return workers.isServing ? "ready" : "unable";
  }

  enter(phase: "loading" | "draining"): void {
    if (this.phase !== "draining") this.phase = phase;
    this.update();
  }

  update(): void {
    const { listeners } = this;
    if (this.phase === "loading" && listeners.some(({ isServing }) => isServing)) {
      if (listeners.every(({ pipeline }) => pipeline.workers.state !== "loading")) this.finishStart();
      else this.grace ??= setTimeout(() => this.finishStart(), GRACE_MILLISECONDS);
    }
    for (const listener of listeners) listener.setServing(this.phase === "loading" || this.phase === "started");
  }

  private finishStart(): void {
    if (this.phase !== "loading") return;
    this.phase = "started";
    this.onStarted();
  }
}
