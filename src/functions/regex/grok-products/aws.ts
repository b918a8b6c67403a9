import { columns, either, maybe, message, optional, orDash, type PatternTable } from "../grok-notation.js";
import { CREDENTIALS } from "../grok-addresses.js";

export function aws(): PatternTable {
  const requestLine = (target: string) =>
    either(message`<verb:WORD> ${target}${optional` HTTP/<httpversion:NUMBER>`}`, message`<rawrequest>`);
  const sizesAndTimes = ["bytes", "object_size", "request_time_ms", "turnaround_time_ms"];
  return {
    S3_REQUEST_LINE: requestLine(message`<request:NOTSPACE>`),
    S3_ACCESS_LOG: [
      message`<owner:WORD> <bucket:NOTSPACE> [<timestamp:HTTPDATE>] <clientip:IP>`,
      columns("requester:NOTSPACE request_id:NOTSPACE operation:NOTSPACE key:NOTSPACE", " "),
      either(message`"<S3_REQUEST_LINE>"`, "-"),
      ...["response:INT", "error_code:NOTSPACE", ...sizesAndTimes.map((field) => `${field}:INT`)].map(orDash),
      orDash("referrer:QS"),
      either(`"?%{QS:agent}"?`, "-"),
      orDash("version_id:NOTSPACE"),
    ].join(" "),
    ELB_URIPATHPARAM: message`<path:URIPATH>${optional`<params:URIPARAM>`}`,
    ELB_URI: message`<proto:URIPROTO>://${maybe(CREDENTIALS)}${optional`<urihost:URIHOST>`}${optional`<ELB_URIPATHPARAM>`}`,
    ELB_REQUEST_LINE: requestLine(message`<request:ELB_URI>`),
    ELB_ACCESS_LOG: [
      message`<timestamp:TIMESTAMP_ISO8601> <elb:NOTSPACE> <clientip:IP>:<clientport:INT>`,
      either(message`<backendip:IP>:<backendport:INT>`, "-"),
      ...["request", "backend", "response"].map((stage) => `%{NUMBER:${stage}_processing_time}`),
      columns("response:INT backend_response:INT received_bytes:INT bytes:INT", " "),
      message`"<ELB_REQUEST_LINE>"`,
    ].join(" "),
  };
}
