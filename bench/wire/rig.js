import { assertSameRecords } from "../support/records.js";
import { cpuSeconds, memoryMebibytes, ownCpuSeconds } from "../support/usage.js";
import { PROTOCOLS } from "./protocols.js";

/** Each has one request under way at a time. */
export const SENDERS = 8;
const WARM_UP_RECORDS = 200_000;
const WARM_UP_REQUESTS = 3000;

/** A running subject, with senders before it and a sink behind it. */
export class Rig {
  #turn = 0;

  static async start(scope, subject, protocol, workload) {
    const sink = await PROTOCOLS[protocol].startSink(scope);
    const running = await subject.start(scope, { protocol, workload, sink });
    return new Rig(scope, { name: subject.name, protocol, sink, ...running });
  }

  constructor(scope, { name, protocol, sink, address, pid }) {
    Object.assign(this, { name, protocol, sink, pid });
    this.senders = Array.from({ length: SENDERS }, () => PROTOCOLS[protocol].connect(address));
    scope.teardown(() => this.senders.forEach((sender) => sender.close()));
  }

  get memory() {
    return memoryMebibytes(this.pid);
  }

  /** Throws unless the requests give `results`. Fluent Bit keeps no order among its chunks, so that is let pass. */
  async check(requests, results) {
    const outputs = (this.sink.kept = []);
    for (const request of requests) {
      const { reply } = await this.#send(this.senders[0], request);
      if (this.protocol === "processor") outputs.push(reply);
    }
    await this.sink.receive(results.length);
    this.sink.kept = undefined;
    const actual = outputs.flatMap((bytes) => PROTOCOLS[this.protocol].read(bytes));
    actual.sort((left, right) => left.offset - right.offset);
    await assertSameRecords(`${this.name} over ${this.protocol}`, actual.values(), results.values());
  }

  /** Counted in work and not in time, so that V8 has compiled as much on a slow machine as on a fast one. */
  async warmUp(requests) {
    const enough = this.#turn + Math.min(WARM_UP_REQUESTS, WARM_UP_RECORDS / requests[0].records);
    while (this.#turn < enough) await this.load(requests, 0.1);
  }

  /** Has `senderCount` senders send the requests in turn for `seconds`, and waits until the sink has their results. */
  async load(requests, seconds, senderCount = SENDERS) {
    const [startedAt, cpuBefore, mainBefore] = [performance.now(), cpuSeconds(this.pid), ownCpuSeconds(this.pid)];
    const milliseconds = [];
    let [records, results] = [0, 0];
    const keepSending = async (sender) => {
      for (let sentAt = startedAt; sentAt < startedAt + seconds * 1000; sentAt = performance.now()) {
        const request = requests[this.#turn++ % requests.length];
        await this.#send(sender, request);
        milliseconds.push(performance.now() - sentAt);
        records += request.records;
        results += request.results;
      }
    };
    await Promise.all(this.senders.slice(0, senderCount).map(keepSending));
    await this.sink.receive(results);
    return {
      recordsPerSecond: records / ((performance.now() - startedAt) / 1000),
      cpuMicroseconds: ((cpuSeconds(this.pid) - cpuBefore) * 1e6) / records,
      mainMicroseconds: ((ownCpuSeconds(this.pid) - mainBefore) * 1e6) / records,
      milliseconds,
    };
  }

  async #send(sender, { bytes }) {
    const answer = await sender.send(bytes);
    if (answer.outcome !== "taken") throw new Error(`${this.name} refused a request: ${answer.detail ?? "no answer"}`);
    return answer;
  }
}
