import type { LogRecord } from "../../record/record.js";
import { Input } from "../../formats/bytes/input.js";
import { Output } from "../../formats/bytes/output.js";
import { type Batch, type Codec, type Encoded } from "../../formats/codec.js";
import { Cutter, type Frame, sizeOf } from "../../formats/cutter.js";
import { ProtoReader } from "../../formats/protobuf/reader.js";
import { ValueSource } from "../../formats/protobuf/value-source.js";
import { DELIMITED } from "../../formats/protobuf/wire.js";
import { receive } from "../../formats/receive.js";
import { Log } from "./log.js";
import { LogWriter } from "./log-writer.js";
import * as tags from "./tags.js";
import { LoglatheError } from "../../runtime/errors.js";

/** A `PushEventsRequest`. Its logs are the records. */
export const vector: Codec = { decode: (request) => new VectorBatch(request) };

/** A request is its events one after another, with nothing around them. */
const NO_FRAME: Frame = { overhead: 0 };

/** A metric, a trace or whatever a newer Vector sends, which is copied in its place among the logs. */
interface Passenger {
  readonly start: number;
  readonly end: number;
}

class VectorBatch implements Batch {
  readonly records: LogRecord[] = [];
  private readonly logs: Log[] = [];
  private readonly passengers: Passenger[] = [];
  private readonly source: ValueSource;

  constructor(request: Buffer) {
    this.source = new ValueSource(new Input(request), tags.VALUE);
    for (const event = new ProtoReader(this.source.input, 0, request.length); event.next();) {
      const kind = event.tag === tags.EVENT ? kindOfEvent(event) : undefined;
      if (kind?.tag === tags.LOG) {
        const log = new Log(this.source, event, kind);
        this.records.push(receive(log.fields, this.logs.length, log));
        this.logs.push(log);
      } else {
        this.passengers.push({ start: event.start, end: event.end });
      }
    }
  }

  encode(results: readonly LogRecord[], maxBytes: number): Encoded {
    const { logs, passengers } = this;
    const writer = new LogWriter(this.source);
    const cutter = new Cutter(writer, maxBytes, (record) => writer.log(record, logs[record.position]!));
    let next = 0;
    const copyPassengersBefore = (position: number) => {
      for (; next < passengers.length && passengers[next]!.start < position; next++) {
        const start = writer.length;
        writer.copy(this.source.input, passengers[next]!.start, passengers[next]!.end);
        cutter.addWritten(start, NO_FRAME);
      }
    };
    for (const record of results) {
      copyPassengersBefore(logs[record.position]!.start);
      cutter.add(record, NO_FRAME);
    }
    copyPassengersBefore(Infinity);

    return cutter.finish((runs) => {
      const message = new Output(sizeOf(runs));
      for (const { start, end } of runs) message.append(writer.slice(start, end));
      return message.finish();
    });
  }
}

/** A reader that stands on the event in the wrapper. */
function kindOfEvent(event: ProtoReader): ProtoReader {
  const reader = event.inner();
  if (reader.seek(tags.LOG)) return reader;
  // Vector's source panics on a wrapper that holds no event.
  const wrapper = event.inner();
  while (wrapper.next()) if ((wrapper.tag & 7) === DELIMITED) return wrapper;
  throw new LoglatheError(
    "malformed",
    `the request has an event that is neither log, metric nor trace at byte ${event.start}`,
  );
}
