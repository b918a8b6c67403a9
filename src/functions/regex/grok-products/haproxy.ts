import { CREDENTIALS } from "../grok-addresses.js";
import { columns, either, maybe, message, oneOf, optional, type PatternTable } from "../grok-notation.js";
import { syslogTime } from "./syslog.js";

export function haproxy(): PatternTable {
  const header = message`${syslogTime("syslog_timestamp")} <syslog_server:IPORHOST> <SYSLOGPROG>:`;
  const route = [
    message`<client_ip:IP>:<client_port:INT> [<accept_date:HAPROXYDATE>]`,
    message`<frontend_name:NOTSPACE> <backend_name:NOTSPACE>/<server_name:NOTSPACE>`,
  ].join(" ");
  const timers = (list: string) => columns(`${list} time_duration:NOTSPACE`, "/");
  const counters = [
    message`<termination_state:NOTSPACE>`,
    columns("actconn:INT feconn:INT beconn:INT srvconn:INT retries:NOTSPACE", "/"),
    columns("srv_queue:INT backend_queue:INT", "/"),
  ].join(" ");
  const credentials = `(?=%{USER:http_user}[:@])${CREDENTIALS}`;
  const request =
    message`<http_verb:WORD> ${optional`<http_proto:URIPROTO>://`}${maybe(credentials)}${optional`<http_host:URIHOST>`}` +
    message`${optional`<http_request:URIPATHPARAM>`}${optional` HTTP/<http_version:NUMBER>`}`;
  const headers = (kind: string) => `${optional`{${`%{HAPROXYCAPTURED${kind}HEADERS}`}}`} ?`;
  return {
    HAPROXYTIME: `${columns("haproxy_hour:HOUR haproxy_minute:MINUTE haproxy_second:SECOND", ":")}(?![0-9])`,
    HAPROXYDATE:
      columns("haproxy_monthday:MONTHDAY haproxy_month:MONTH haproxy_year:YEAR", "/") +
      message`:<haproxy_time:HAPROXYTIME>.<haproxy_milliseconds:INT>`,
    HAPROXYCAPTUREDREQUESTHEADERS: message`<captured_request_headers>`,
    HAPROXYCAPTUREDRESPONSEHEADERS: message`<captured_response_headers>`,
    HAPROXYHTTPBASE: [
      route,
      timers("time_request:INT time_queue:INT time_backend_connect:INT time_backend_response:INT"),
      columns("http_status_code:INT bytes_read:NOTSPACE captured_request_cookie captured_response_cookie", " "),
      counters,
      message`${headers("REQUEST")}${headers("RESPONSE")}"${maybe(either(oneOf("<BADREQ>"), request))}"`,
    ].join(" "),
    HAPROXYHTTP: message`${header} <HAPROXYHTTPBASE>`,
    HAPROXYTCP: message`${header} ${route} ${timers("time_queue:INT time_backend_connect:INT")} <bytes_read:NOTSPACE> ${counters}`,
  };
}
