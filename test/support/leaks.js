// Requests with a secret in every place that a protocol has for one.
import { WIRES } from "./codecs.js";
import { secretMakers } from "./secrets.js";

const { forward, redpanda, vector } = WIRES;

/** Makes values with secrets in them, and remembers those. */
export class Planter {
  secrets = [];

  constructor(random) {
    this.random = random;
    this.makers = secretMakers(random);
  }

  text() {
    const { pick } = this.random;
    const { text, secret } = pick(Object.values(this.makers))();
    this.secrets.push(secret);
    return pick(["", "user ", "用户", "a\n"]) + text + pick(["", " done", "，完成", "\n\tat b"]);
  }

  number() {
    const number = 13_000_000_000 + this.random.below(1e9);
    this.secrets.push(String(number));
    return number;
  }

  /** Only its key gives this one away. */
  password() {
    const { secret } = this.makers.key();
    this.secrets.push(secret);
    return secret;
  }

  value(hasBytes, depth = 0) {
    const inner = (bytes = hasBytes) => this.value(bytes, depth + 1);
    const leaves = [() => this.text(), () => this.number(), () => (hasBytes ? Buffer.from(this.text()) : "plain")];
    const branches = [
      () => [1, inner(), null],
      () => ({ n: 1.5, inner: inner() }),
      () => ({ [this.random.pick(["Password", "x-api-key", "cookie", "token", "a.pwd"])]: this.password() }),
      () => JSON.stringify({ inner: inner(false) }),
      () => `INFO ${JSON.stringify([inner(false)])}`,
    ];
    return this.random.pick(depth < 4 ? [...leaves, ...branches] : leaves)();
  }

  values(hasBytes) {
    return { a: this.value(hasBytes), b: this.value(hasBytes), password: this.password() };
  }

  /** The secrets of which a part is in the bytes. */
  leaksIn(bytes) {
    const piecesOf = (secret) => [secret.slice(0, 10), secret.slice(-10)].filter((piece) => !COMMON.test(piece));
    return this.secrets.filter((secret) => [secret, ...piecesOf(secret)].some((piece) => bytes.includes(piece)));
  }
}

/** What secrets of one kind share. */
const COMMON = /^(?:xample\.com|xample\.org)$/;

const otlpRequest = (codec) => (records, plant) => {
  const scope = { name: plant.text(), version: plant.text(), attributes: plant.values(true) };
  const logRecords = records.map((body) => ({
    body,
    attributes: { c: plant.value(true) },
    severityText: plant.text(),
  }));
  return WIRES[codec].buildLogs([{ resource: { attributes: plant.values(true) }, scopeLogs: [{ scope, logRecords }] }]);
};

/** By codec, a request of the records with secrets in all that travels beside them too. */
export const LEAKY_REQUESTS = {
  ndjson: (records) => WIRES.ndjson.buildRequest(records),
  otlp: otlpRequest("otlp"),
  "otlp-json": otlpRequest("otlp-json"),
  forward: (records, plant) =>
    forward.pack(["app", records.map((record) => [[forward.eventTime(5), plant.values(true)], record]), {}]),
  vector: (records, plant) =>
    vector.buildEvents(
      records.map((record) => ({
        log: { ...vector.rootOf(record), metadataFull: { value: vector.toValue(plant.values(true)) } },
      })),
    ),
  redpanda: (records, plant) =>
    redpanda.buildMessages(
      records.map((structured) => ({ structured, metadata: { a: plant.text(), token: plant.password() } })),
    ),
};
