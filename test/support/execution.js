import { Execution } from "#dist/engine/execution.js";
import { ObjectBatch } from "#dist/engine/objects.js";
import { limitsOf } from "#dist/runtime/limits.js";

/** The results of compiled rules, such as those with a function that only a test declares. */
export async function execute(rules, records, limits) {
  const program = { rules, params: new Map(), limits: limitsOf(limits), onError: "keep", keepsTypes: false };
  const execution = new Execution(program, (workspace) => new ObjectBatch(workspace, records));
  try {
    for (let pause; (pause = execution.advance());) await pause;
    return execution.batch.results;
  } finally {
    execution.end();
  }
}
