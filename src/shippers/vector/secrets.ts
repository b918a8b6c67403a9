import { withInput } from "../../kernel/lease.js";
import { ProtoReader } from "../../kernel/protobuf-reader.js";
import { ProtoWriter } from "../../formats/protobuf/writer.js";
import * as tags from "./tags.js";

/** The way through a message to the fields that go, by tag. */
interface Way {
  readonly [tag: number]: Way | "remove";
}

const IN_METADATA: Way = { [tags.SECRETS]: "remove" };
const TO_SECRETS: Way = {
  [tags.EVENT]: {
    [tags.LOG]: { [tags.LOG_METADATA]: IN_METADATA },
    [tags.METRIC]: { [tags.METRIC_METADATA]: IN_METADATA },
    [tags.TRACE]: { [tags.TRACE_METADATA]: IN_METADATA },
  },
};

/** A `PushEventsRequest` that may be stored: all but the secrets in its events' metadata. Throws the code `malformed`. */
export function withoutSecrets(request: Buffer): Buffer {
  const writer = new ProtoWriter();
  return withInput(request, (start, end) =>
    writer.aside(() => copyAlong(TO_SECRETS, new ProtoReader(start, end), writer)),
  );
}

function copyAlong(way: Way, reader: ProtoReader, writer: ProtoWriter): void {
  while (reader.next()) {
    const onward = way[reader.tag];
    if (onward === undefined) {
      writer.copy(reader.start, reader.end);
    } else if (onward !== "remove") {
      const opened = writer.open(reader.tag);
      copyAlong(onward, reader.inner(), writer);
      writer.close(opened);
    }
  }
}
