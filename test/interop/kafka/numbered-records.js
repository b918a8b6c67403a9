import { isDeepStrictEqual } from "node:util";
import { buildRequest, readRequest } from "../../support/wire/otlp.js";

const emailOf = (n) => `user${n}@example.com`;
const rawRecord = (n) => ({ message: `n=${n} email=${emailOf(n)} password=x` });
/** What examples/kafka/rules.dsl must make of it. */
const cleanRecord = (n) => ({
  message: `n=${n} email=[REDACTED] password=[REDACTED]`,
  n: String(n),
  email: "[REDACTED]",
  password: "[REDACTED]",
});

/** Makes messages of numbered records, and keeps count of what becomes of them. */
export class NumberedRecords {
  sent = 0;
  repeated = 0;
  damaged = [];
  #arrived = new Set();

  get missing() {
    return this.sent - this.#arrived.size;
  }

  nextMessage(length) {
    return buildRequest(Array.from({ length }, () => rawRecord(this.sent++)));
  }

  receive(message) {
    for (const record of readRequest(message)) {
      const n = Number(record.n);
      if (!(n < this.sent && isDeepStrictEqual(record, cleanRecord(n)))) this.damaged.push(record);
      else if (this.#arrived.has(n)) this.repeated++;
      else this.#arrived.add(n);
    }
  }
}
