import type { Kinds } from "../../formats/protobuf/value-source.js";
import { DELIMITED, FIXED64, tagOf, VARINT } from "../../kernel/protobuf-reader.js";

// The fields of proto/vector*.proto that the codec looks at.
export const EVENT = tagOf(1, DELIMITED);
export const LOG = tagOf(1, DELIMITED);
export const METRIC = tagOf(2, DELIMITED);
export const TRACE = tagOf(3, DELIMITED);
export const LOG_FIELD = tagOf(1, DELIMITED);
export const LOG_VALUE = tagOf(2, DELIMITED);
export const LOG_OLD_METADATA = tagOf(3, DELIMITED);
export const LOG_METADATA = tagOf(4, DELIMITED);
export const METRIC_METADATA = tagOf(21, DELIMITED);
export const TRACE_METADATA = tagOf(3, DELIMITED);
export const METADATA_VALUE = tagOf(1, DELIMITED);
export const SECRETS = tagOf(6, DELIMITED);

/** `Value`. Text is `raw_bytes`. */
export const VALUE: Kinds = {
  text: tagOf(1, DELIMITED),
  bytes: tagOf(1, DELIMITED),
  bool: tagOf(6, VARINT),
  int: tagOf(4, VARINT),
  double: tagOf(5, FIXED64),
  timestamp: tagOf(2, DELIMITED),
  list: tagOf(8, DELIMITED),
  map: tagOf(7, DELIMITED),
  null: tagOf(9, VARINT),
};
