import type { Usage } from "./messages.js";

const total = { cpuSeconds: 0, residentBytes: 0 };

/** The CPU time of all workers that there have been, and the memory of those that there are, as of their last pulses. */
export function usageOfWorkers(): Usage {
  return total;
}

/** One worker's part of that. */
export class WorkerUsage {
  private last: Usage = { cpuSeconds: 0, residentBytes: 0 };

  update(usage: Usage): void {
    total.cpuSeconds += usage.cpuSeconds - this.last.cpuSeconds;
    total.residentBytes += usage.residentBytes - this.last.residentBytes;
    this.last = usage;
  }

  end(): void {
    this.update({ ...this.last, residentBytes: 0 });
  }
}
