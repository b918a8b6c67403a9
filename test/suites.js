/** The suite of each folder or file. The longest path that fits a file counts. */
export const SUITES = {
  "test/": "quick",
  "test/slow/": "slow",
  "test/interop/": "interop",

  // These start whole sidecars or servers, and stand beside the helpers that they share with quick tests.
  "test/cli/plugin.test.js": "slow",
  "test/delivery/": "slow",
  "test/delivery/recorded.test.js": "quick",
  "test/sidecar/": "slow",
  "test/sidecar/kubernetes.test.js": "quick",
  "test/sidecar/log.test.js": "quick",
  "test/tools/playground/": "slow",
  "test/workers/pool.test.js": "slow",

  // These go through thousands of cases, or start a process for each of theirs.
  "test/cli/functions.test.js": "slow",
  "test/fuzz/": "slow",
  "test/fuzz/rules.test.js": "quick",
  "test/language/false-warnings.test.js": "slow",
  "test/shippers/untouched-fields.test.js": "slow",
  "test/tools/query/": "slow",
};
