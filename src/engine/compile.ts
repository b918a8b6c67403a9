import { Lease } from "../kernel/lease.js";
import type { Diagnostic } from "../language/diagnostics.js";
import { Engine } from "./engine.js";
import { Execution } from "./execution.js";
import { ObjectBatch, type Result } from "./objects.js";
import type { CompileOptions } from "./options.js";

export type { Result };

export interface Program {
  readonly warnings: readonly Diagnostic[];
  /** The results, in order. A dropped record has none, and a split one several. The given records are not changed. */
  process(records: readonly unknown[]): Promise<Result[]>;
  /** Releases the connections and timers of the rules' resources. */
  close(): Promise<void>;
}

/** Compiles rules, or throws a `CompileError` with every mistake in them. */
export function compile(rules: string, options: CompileOptions = {}): Program {
  const engine = new Engine(rules, options);
  return {
    warnings: engine.warnings,
    async process(records) {
      await engine.ready();
      while (!Lease.isVacant) await Lease.vacancy();
      const execution = new Execution(engine, (workspace) => new ObjectBatch(workspace, records));
      try {
        for (let pause; (pause = execution.advance());) await pause;
        return execution.batch.results;
      } finally {
        execution.end();
      }
    },
    close: () => engine.close(),
  };
}
