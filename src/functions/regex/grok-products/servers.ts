import { captured, either, message, oneOf, optional, type PatternTable, raw } from "../grok-notation.js";

export function exim(): PatternTable {
  const base62 = (length: number) => `[0-9a-zA-Z]{${length}}`;
  const hostOrAddress = oneOf("IP address", "host");
  return {
    // The longer form is that of Exim 4.97 and later.
    EXIM_MSGID: `${base62(6)}-${either(`${base62(11)}-${base62(4)}`, `${base62(6)}-${base62(2)}`)}`,
    EXIM_FLAGS: oneOf("<=", "=>", "->", ">>", "*>", "**", "=="),
    EXIM_DATE: message`<exim_year:YEAR>-<exim_month:MONTHNUM>-<exim_day:MONTHDAY> <exim_time:TIME>`,
    EXIM_PID: message`[<POSINT>]`,
    EXIM_QT: Array.from("ywdhms", (unit) => `(?:[0-9]+${unit})?`).join(""),
    EXIM_EXCLUDE_TERMS: either(
      oneOf("Message is frozen", "Start queue run", "End queue run", "another process is handling this message"),
      oneOf(" Warning: ", " retry time not reached ", " no immediate delivery: "),
      message` unexpected disconnection while reading SMTP command `,
      message` no ${oneOf("IP address", "host name")} found for ${hostOrAddress} `,
    ),
    EXIM_REMOTE_HOST: message`H=${optional`<remote_hostname:NOTSPACE> `}${optional`(<remote_heloname:NOTSPACE>) `}[<remote_host:IP>]`,
    EXIM_INTERFACE: message`I=[<exim_interface:IP>]:<exim_interface_port:NUMBER>`,
    EXIM_PROTOCOL: message`P=<protocol:NOTSPACE>`,
    EXIM_MSG_SIZE: message`S=<exim_msg_size:NUMBER>`,
    EXIM_HEADER_ID: message`id=<exim_header_id:NOTSPACE>`,
    EXIM_SUBJECT: message`T=<exim_subject:QS>`,
  };
}

export function mongodb(): PatternTable {
  const counters = ["ntoreturn", "ntoskip", "nscanned"].map((field) => `%{WORD}:%{NONNEGINT:${field}}`).join(" ");
  return {
    MONGO_LOG: message`<timestamp:SYSLOGTIMESTAMP> [<component:WORD>] <message:GREEDYDATA>`,
    MONGO_QUERY: message`{ <GREEDYDATA> }${"(?= ntoreturn:)"}`,
    MONGO_WORDDASH: raw`\b[-\w]+\b`,
    MONGO_SLOWQUERY:
      message`<WORD> <database:MONGO_WORDDASH>.<collection:MONGO_WORDDASH> <WORD>: <query:MONGO_QUERY> ${counters}` +
      message`<GREEDYDATA>nreturned:<nreturned:NONNEGINT>${".{2,}"} ${captured("duration", "[0-9]+")}ms`,
    MONGO3_SEVERITY: raw`\w`,
    MONGO3_COMPONENT: either("-", "%{WORD}"),
    MONGO3_LOG:
      message`<timestamp:TIMESTAMP_ISO8601> <severity:MONGO3_SEVERITY> <component:MONGO3_COMPONENT>` +
      message`<SPACE>${optional`[<context>]`} <message:GREEDYDATA>`,
  };
}

export function postgresql(): PatternTable {
  return { POSTGRESQL: message`<timestamp:DATESTAMP> <TZ> <user_id> <connection_id:GREEDYDATA> <pid:POSINT>` };
}

export function redis(): PatternTable {
  return {
    REDISTIMESTAMP: message`<MONTHDAY> <MONTH> <TIME>`,
    REDISLOG: message`[<pid:POSINT>] <timestamp:REDISTIMESTAMP> *`,
  };
}
