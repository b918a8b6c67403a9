import type { Kinds } from "../../formats/protobuf/value-source.js";
import { DELIMITED, FIXED64, tagOf, VARINT } from "../../kernel/protobuf-reader.js";

// The tags of proto/redpanda_processor.proto.

export const SERVICE = "redpanda.runtime.v1alpha1.BatchProcessorService";

/** `batch` of the request, and `batches` of the response. */
export const BATCH = tagOf(1, DELIMITED);
export const MESSAGE = tagOf(1, DELIMITED);
export const BYTES = tagOf(1, DELIMITED);
export const STRUCTURED = tagOf(2, DELIMITED);
export const METADATA = tagOf(3, DELIMITED);

export const KINDS: Kinds = {
  null: tagOf(1, VARINT),
  text: tagOf(2, DELIMITED),
  int: tagOf(3, VARINT),
  double: tagOf(4, FIXED64),
  bool: tagOf(5, VARINT),
  timestamp: tagOf(6, DELIMITED),
  bytes: tagOf(7, DELIMITED),
  map: tagOf(8, DELIMITED),
  list: tagOf(9, DELIMITED),
};
