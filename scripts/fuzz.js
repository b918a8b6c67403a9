// Runs the fuzzers of `npm test` for far more rounds. FUZZ_ROUNDS and SEED change how many, and which.
import { spawnSync } from "node:child_process";

const { FUZZ_ROUNDS = "100", SEED = String(Date.now() % 1e9) } = process.env;
console.log(`To repeat this run: FUZZ_ROUNDS=${FUZZ_ROUNDS} SEED=${SEED} npm run fuzz`);
const env = { ...process.env, FUZZ_ROUNDS, SEED };
const args = ["scripts/test.js", "--timeout=7200", "test/fuzz"];
process.exitCode = spawnSync(process.execPath, args, { stdio: "inherit", env }).status ?? 1;
