import { positionAfter } from "../../engine/batch.js";
import { admit } from "../../formats/admit.js";
import { type Codec, type Format, type Frame, NO_FRAME, type Request } from "../../formats/codec.js";
import { plainContent } from "../../formats/plain-content.js";
import { ValueSource } from "../../formats/protobuf/value-source.js";
import { DELIMITED, ProtoReader } from "../../kernel/protobuf-reader.js";
import type { Arrival } from "../../record/envelope.js";
import { LogRecord } from "../../record/record.js";
import { LoglatheError } from "../../runtime/errors.js";
import { Log } from "./log.js";
import { LogWriter } from "./log-writer.js";
import * as tags from "./tags.js";

/** A `PushEventsRequest`: its events one after another, with nothing around them. Its logs are the records. */
export const vector: Codec = { open: (request) => new Events(request) };

class Events implements Format {
  private readonly source = new ValueSource(tags.VALUE);
  private readonly writer: LogWriter;

  constructor(private readonly request: Request) {
    request.workspace.source = this.source;
    this.writer = new LogWriter(request.workspace);
  }

  read(previous: Arrival | undefined): LogRecord | undefined {
    const { request } = this;
    const event = new ProtoReader(previous?.end ?? request.start, request.end);
    if (!event.next()) return undefined;
    const position = positionAfter(previous);
    const kind = event.tag === tags.EVENT ? this.kindOf(event) : undefined;
    if (kind?.tag === tags.LOG) {
      const log = new Log(this.source, request.workspace, position, event, kind);
      return admit(request, log.readFields(), log, log);
    }
    // A metric, a trace or whatever a newer Vector sends.
    const { start, end } = event;
    return new LogRecord(
      plainContent(request.workspace, start, end),
      { position, start, end, isPassenger: true },
      undefined,
    );
  }

  write(record: LogRecord, arrival: Arrival): Frame {
    if (arrival instanceof Log) this.writer.log(record, arrival);
    else this.writer.copy(arrival.start, arrival.end);
    return NO_FRAME;
  }

  /** A reader that stands on the event in the wrapper. */
  private kindOf(event: ProtoReader): ProtoReader {
    const reader = event.inner();
    if (reader.seek(tags.LOG)) return reader;
    // Vector's source panics on a wrapper that holds no event.
    const wrapper = event.inner();
    while (wrapper.next()) if ((wrapper.tag & 7) === DELIMITED) return wrapper;
    const at = event.start - this.request.start;
    throw new LoglatheError(
      "malformed",
      `the request has an event that is neither log, metric nor trace at byte ${at}`,
    );
  }
}
