/** The suite of each folder or file. The longest path that fits a file counts. */
export const SUITES = {
  "test/": "quick",
  "test/slow/": "slow",
  "test/interop/": "interop",

  // These start whole sidecars, and stand beside the helpers that they share with quick tests.
  "test/delivery/": "slow",
  "test/delivery/answers.test.js": "quick",
  "test/delivery/recorded.test.js": "quick",
  "test/sidecar/": "slow",
  "test/sidecar/kubernetes.test.js": "quick",
  "test/sidecar/log.test.js": "quick",
  "test/sidecar/readiness.test.js": "quick",
  "test/workers/pool.test.js": "slow",
  // This one waits for a time-out on every codec.
  "test/fuzz/secrets.test.js": "slow",
  // Each of these takes a quarter of a minute.
  "test/fuzz/codecs.test.js": "slow",
  "test/fuzz/kernel.test.js": "slow",
  "test/fuzz/log-formats.test.js": "slow",
};
