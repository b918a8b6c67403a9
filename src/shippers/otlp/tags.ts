import { type Kinds, NO_TAG } from "../../formats/protobuf/value-source.js";
import { DELIMITED, FIXED64, tagOf, VARINT } from "../../kernel/protobuf-reader.js";

// The fields of proto/otlp_*.proto that the codec looks at.
export const RESOURCE_LOGS = tagOf(1, DELIMITED);
export const RESOURCE = tagOf(1, DELIMITED);
export const RESOURCE_ATTRIBUTE = tagOf(1, DELIMITED);
export const SCOPE_LOGS = tagOf(2, DELIMITED);
export const SCOPE = tagOf(1, DELIMITED);
export const SCOPE_ATTRIBUTE = tagOf(3, DELIMITED);
export const LOG_RECORD = tagOf(2, DELIMITED);
export const EVENT_TIME = tagOf(1, FIXED64);
export const BODY = tagOf(5, DELIMITED);
export const ATTRIBUTE = tagOf(6, DELIMITED);
export const OBSERVED_TIME = tagOf(11, FIXED64);

/** `AnyValue`. Null is the one with nothing set. */
export const ANY_VALUE: Kinds = {
  text: tagOf(1, DELIMITED),
  bytes: tagOf(7, DELIMITED),
  bool: tagOf(2, VARINT),
  int: tagOf(3, VARINT),
  double: tagOf(4, FIXED64),
  timestamp: NO_TAG,
  list: tagOf(5, DELIMITED),
  map: tagOf(6, DELIMITED),
  null: NO_TAG,
};
