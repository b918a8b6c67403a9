// The default access log of Envoy, and the longer one that Istio gives it. The names are those of Istio's JSON logs.
import { Ascii } from "../../kernel/ascii.js";
import { column, columns, number, takeQuoted, word } from "./columns.js";
import type { Format } from "./format.js";
import { request } from "./request.js";
import { skipIsoTime } from "./times.js";

const quoted = (name: string) => column(name, takeQuoted);

/** Envoy escapes nothing, so a header that a client sent ends only where the next one starts. */
const header = (name: string) =>
  column(name, (line, key) => {
    if (!line.skip(Ascii.Quote)) return false;
    const start = line.position;
    line.position = line.findText('" "', start);
    return line.addUnlessDash(key, start, line.position) && line.skip(Ascii.Quote);
  });

const START = [
  column("start_time", (line, key) => {
    return line.skip(Ascii.OpenBracket) && line.take(key, skipIsoTime) && line.skip(Ascii.CloseBracket);
  }),
  request({ method: "method", target: "path", protocol: "protocol" }),
  number("response_code"),
  word("response_flags"),
];

const TRAFFIC = [
  ...["bytes_received", "bytes_sent", "duration", "upstream_service_time"].map(number),
  ...["x_forwarded_for", "user_agent", "request_id", "authority"].map(header),
  quoted("upstream_host"),
];

const PLAIN = columns([...START, ...TRAFFIC]);

const ISTIO = columns(
  [
    ...START,
    ...["response_code_details", "connection_termination_details"].map(word),
    quoted("upstream_transport_failure_reason"),
    ...TRAFFIC,
  ],
  [
    "upstream_cluster",
    "upstream_local_address",
    "downstream_local_address",
    "downstream_remote_address",
    "requested_server_name",
    "route_name",
  ].map(word),
);

export const envoy: Format = { names: ISTIO.names, read: (line) => line.attempt(PLAIN.read) || ISTIO.read(line) };
