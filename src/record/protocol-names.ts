// The names by which rules know protocol data.

export const TIME = "__time__";
export const TIME_NS_PART = "__time_ns_part__";
export const TOPIC = "__topic__";

export const SEVERITY_TEXT = "__severity_text__";
export const SEVERITY_NUMBER = "__severity_number__";
export const EVENT_NAME = "__event_name__";
export const OBSERVED_TIME = "__observed_time__";
export const TRACE_ID = "__trace_id__";
export const SPAN_ID = "__span_id__";
export const TRACE_FLAGS = "__trace_flags__";
export const SCOPE_NAME = "__scope_name__";
export const SCOPE_VERSION = "__scope_version__";

export const TAG_PREFIX = "__tag__:";
export const SCOPE_PREFIX = "__scope__:";
export const ATTRIBUTE_PREFIX = "__attr__:";
export const META_PREFIX = "__meta__:";

export const SINGLE_NAMES = new Set([
  ...[TIME, TIME_NS_PART, TOPIC, SEVERITY_TEXT, SEVERITY_NUMBER, EVENT_NAME, OBSERVED_TIME],
  ...[TRACE_ID, SPAN_ID, TRACE_FLAGS, SCOPE_NAME, SCOPE_VERSION],
]);
const PREFIXES = [TAG_PREFIX, SCOPE_PREFIX, ATTRIBUTE_PREFIX, META_PREFIX];

/** Whether any protocol has data of that name. */
export function isProtocolName(name: string): boolean {
  return SINGLE_NAMES.has(name) || PREFIXES.some((prefix) => name.startsWith(prefix));
}
