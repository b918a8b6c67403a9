import { versionOfFile } from "../runtime/file-version.js";

const LOOK_MILLISECONDS = 500;

/**
 * Notices when files change. It looks rather than subscribes, because a path can come to mean another file without any
 * event on it: Kubernetes updates a ConfigMap by swapping a link higher up.
 */
export class Watcher {
  /** By path, how each file looked when it was read. */
  private readonly read = new Map<string, string>();
  private lastSeen = "";
  private timer: NodeJS.Timeout | undefined;

  /** So that no change is missed, call it before reading the file, or give the `version` from before it was read. */
  track(path: string, version = versionOfFile(path)): void {
    if (!this.read.has(path)) this.read.set(path, version);
  }

  start(onChange: () => void): void {
    this.timer = setInterval(() => {
      const seen = [...this.read.keys()].map(versionOfFile).join();
      // A file that is still being written could pass for shorter rules.
      const isAtRest = seen === this.lastSeen;
      this.lastSeen = seen;
      if (isAtRest && seen !== [...this.read.values()].join()) onChange();
    }, LOOK_MILLISECONDS);
  }

  forget(): void {
    this.read.clear();
  }

  stop(): void {
    clearInterval(this.timer);
  }
}
