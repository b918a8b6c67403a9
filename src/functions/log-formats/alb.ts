// The access log of AWS's Application Load Balancer.
import { Ascii } from "../../kernel/ascii.js";
import { column, columns, number, shaped, takeQuoted, word } from "./columns.js";
import { SERVER_ESCAPES } from "./escapes.js";
import type { Format } from "./format.js";
import { request } from "./request.js";
import { skipIsoTime } from "./times.js";

/** AWS quotes some columns that its manual shows bare. */
const text = (name: string) =>
  column(name, (line, key) => (line.isAt(Ascii.Quote) ? takeQuoted(line, key, SERVER_ESCAPES) : line.takeWord(key)));

export const alb: Format = columns(
  [
    word("type"),
    shaped("timestamp", skipIsoTime),
    ...["elb", "client_host", "target_host"].map(text),
    ...["request_processing_time", "target_processing_time", "response_processing_time"].map(number),
    ...["elb_status_code", "target_status_code", "received_bytes", "sent_bytes"].map(number),
    request({ method: "request_method", target: "request_url", protocol: "request_protocol" }, SERVER_ESCAPES),
    ...["user_agent", "ssl_cipher", "ssl_protocol", "target_group_arn", "trace_id"].map(text),
  ],
  // Older logs end before one of these.
  [
    "domain_name",
    "chosen_cert_arn",
    "matched_rule_priority",
    "request_creation_time",
    "actions_executed",
    "redirect_url",
    "error_reason",
    "target_port_list",
    "target_status_code_list",
    "classification",
    "classification_reason",
    "traceability_id",
    "transformed_host",
    "transformed_uri",
    "request_transform_status",
  ].map(text),
);
