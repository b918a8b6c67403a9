import { either, fromTemplate, message, oneOf, optional, type PatternTable, raw } from "../grok-notation.js";

const ACTION = message`<action:CISCO_ACTION>`;
const DIRECTION = message`<direction:CISCO_DIRECTION>`;
const REASON = message`<reason:CISCO_REASON>`;
const PROTOCOL = message`<protocol:WORD>`;
const INTERFACE = "[Ii]nterface";

// The parts of one end of a connection. `end` is the prefix of their fields, such as `src`.
const socket = (end: string) => fromTemplate(`<${end}_ip:IP>/<${end}_port:INT>`);
const zone = (end: string) => fromTemplate(`<${end}_interface>:`);
const user = (end: string) => optional`(${fromTemplate(`<${end}_fwuser>`)})`;
const host = (end: string) => zone(end) + fromTemplate(`<${end}_ip:IP>`) + user(end);
const icmp = (prefix: string) => fromTemplate(`(type <${prefix}icmp_type:INT>, code <${prefix}icmp_code:INT>)`);

function parts(): PatternTable {
  const actions = ["Built", "Teardown", "Deny", "Denied", "denied", "requested", "permitted", "denied by ACL"];
  const reasons = ["Duplicate TCP SYN", "Failed to locate egress interface", "Invalid transport field"];
  return {
    CISCO_TAGGED_SYSLOG: message`${"^"}<<syslog_pri:POSINT>><timestamp:CISCOTIMESTAMP>${optional` <sysloghost:SYSLOGHOST>`}${" ?"}: %<ciscotag:CISCOTAG>:`,
    CISCOTIMESTAMP: message`<MONTH>${" +"}<MONTHDAY>${optional` <YEAR>`} <TIME>`,
    CISCOTAG: message`${"[0-9A-Z]+"}-<INT>-${"[0-9A-Z_]+"}`,
    CISCO_ACTION: oneOf(...actions, "discarded", "est-allowed", "Dropping", "created", "deleted"),
    CISCO_REASON: either(
      oneOf(...reasons, "No matching connection", "DNS Response", "DNS Query"),
      raw`(?:%{WORD}\s*)*`,
    ),
    CISCO_DIRECTION: "(?:[Ii]n|[Oo]ut)bound",
    CISCO_INTERVAL: either("first hit", message`<INT>-second interval`),
    CISCO_XLATE_TYPE: oneOf("static", "dynamic"),
  };
}

function failover(): PatternTable {
  const unit = message`(${oneOf("Primary", "Secondary")})`;
  const named = message`${INTERFACE} <interface_name:GREEDYDATA>`;
  return {
    104001: message`${unit} Switching to ACTIVE - <switch_reason:GREEDYDATA>`,
    104002: message`${unit} Switching to STANDBY - <switch_reason:GREEDYDATA>`,
    104003: message`${unit} Switching to FAILED.`,
    104004: message`${unit} Switching to OK.`,
    105003: message`${unit} Monitoring on ${named} waiting`,
    105004: message`${unit} Monitoring on ${named} normal`,
    105005: message`${unit} Lost Failover communications with mate on ${named}`,
    105008: message`${unit} Testing ${named}`,
    105009: message`${unit} Testing on ${named} ${oneOf("Passed", "Failed")}`,
  };
}

function accessControl(): PatternTable {
  const route = message`from ${socket("src")} to ${socket("dst")}`;
  const onInterface = message`on interface <interface:GREEDYDATA>`;
  const hashes = message`[<hashcode1>, <hashcode2>]`;
  const loose = (end: string) =>
    zone(end) + fromTemplate(`<${end}_ip>`) + optional`/${fromTemplate(`<${end}_port:INT>`)}` + user(end);
  const listed = (end: string) => fromTemplate(`<${end}_interface>/<${end}_ip:IP>(<${end}_port:INT>)`);
  const entry = message`access-list <policy_id:NOTSPACE> ${ACTION} ${PROTOCOL}`;
  const hits = message`hit-cnt <hit_count:INT> <interval:CISCO_INTERVAL> ${hashes}`;
  return {
    106001: message`${DIRECTION} ${PROTOCOL} connection ${ACTION} ${route} flags <tcp_flags:GREEDYDATA> ${onInterface}`,
    "106006_106007_106010": [
      message`${ACTION} ${DIRECTION} ${PROTOCOL}`,
      message`${oneOf("from", "src")} ${socket("src")}${user("src")} ${oneOf("to", "dst")} ${socket("dst")}${user("dst")}`,
      either(message`on interface <interface:NOTSPACE>`, message`due to ${REASON}`),
    ].join(" "),
    106014: message`${ACTION} ${DIRECTION} ${PROTOCOL} src ${host("src")} dst ${host("dst")} ${icmp("")}`,
    106015: message`${ACTION} ${PROTOCOL} (<policy_id>) ${route} flags <tcp_flags>${" {1,2}"}${onInterface}`,
    106021: message`${ACTION} ${PROTOCOL} reverse path check from <src_ip:IP> to <dst_ip:IP> ${onInterface}`,
    106023: [
      message`${ACTION}${optional` protocol`} ${PROTOCOL} src ${loose("src")} dst ${loose("dst")}${optional` ${icmp("")}`}`,
      message`by access-group ${'"?'}<policy_id>${'"?'} ${hashes}`,
    ].join(" "),
    106100: message`${entry} ${listed("src")}${user("src")} -> ${listed("dst")}${user("dst")} ${hits}`,
    "106100_2_3": message`${entry} for user '<src_fwuser>' ${listed("src")} -> ${listed("dst")} ${hits}`,
    "710001_710002_710003_710005_710006": message`${PROTOCOL} ${oneOf("request", "access")} ${ACTION} from ${socket("src")} to ${zone("dst")}${socket("dst")}`,
  };
}

function connections(): PatternTable {
  const opening = message`${ACTION}${optional` ${DIRECTION}`} ${PROTOCOL} connection`;
  const mapped = (end: string) => zone(end) + socket(end) + optional` (${socket(`${end}_mapped`)})` + user(end);
  const route = message`from ${zone("src")}${socket("src")} to ${zone("dst")}${socket("dst")}`;
  const closingUser = optional` (<user>)`;
  const original = (end: string) => socket(`orig_${end}`) + user(`orig_${end}`);
  return {
    110002: message`${REASON} for ${PROTOCOL} from ${zone("src")}${socket("src")} to ${socket("dst")}`,
    302010: message`<connection_count:INT> in use, <connection_count_max:INT> most used`,
    "302013_302014_302015_302016":
      message`${opening} <connection_id:INT> for ${mapped("src")} to ${mapped("dst")}` +
      message`${optional` duration <duration:TIME> bytes <bytes:INT>`}${optional` ${REASON}`}${closingUser}`,
    "302020_302021":
      message`${opening} for faddr <dst_ip:IP>/<icmp_seq_num:INT>${optional`(<fwuser>)`} ` +
      message`gaddr <src_xlated_ip:IP>/<icmp_code_xlated:INT> laddr <src_ip:IP>/<icmp_code:INT>${closingUser}`,
    305011:
      message`${ACTION} <xlate_type:CISCO_XLATE_TYPE> ${PROTOCOL} translation from ${zone("src")}<src_ip:IP>` +
      message`${optional`/<src_port:INT>`}${user("src")} to ${zone("src_xlated")}${socket("src_xlated")}`,
    "313001_313004_313008":
      message`${ACTION} ${PROTOCOL} type=<icmp_type:INT>, code=<icmp_code:INT> from <src_ip:IP> ` +
      message`on interface <interface:NOTSPACE>${optional` to <dst_ip:IP>`}`,
    313005: [
      message`${REASON} for ${PROTOCOL} error message: <err_protocol:WORD> src ${host("err_src")} dst ${host("err_dst")}`,
      message`${icmp("err_")} on <interface> interface.  Original IP payload: ${PROTOCOL}`,
      message`src ${original("src")} dst ${original("dst")}`,
    ].join(" "),
    321001: message`Resource '<resource_name:WORD>' limit of <resource_limit:POSINT> reached for system`,
    419001: message`${ACTION} ${PROTOCOL} packet ${route}, reason: <reason:GREEDYDATA>`,
    419002: message`${REASON} ${route} with different initial sequence number`,
    500004: message`${REASON} for protocol=${PROTOCOL}, from ${socket("src")} to ${socket("dst")}`,
  };
}

function tunnelsAndThreats(): PatternTable {
  const [gap, anyGap] = [raw`\s+`, raw`\s*`];
  const isBehindNat = (field: string) => message`end${anyGap}${fromTemplate(`<${field}>`)}${anyGap}behind a NAT device`;
  const rate = (kind: string, suffix: string) =>
    fromTemplate(
      `Current ${kind} rate is <drop_rate_current_${suffix}:INT> per second, ` +
        `max configured rate is <drop_rate_max_${suffix}:INT>;`,
    );
  return {
    402117: message`${PROTOCOL}: Received a non-IPSec packet (protocol= <orig_protocol:WORD>) from <src_ip:IP> to <dst_ip:IP>`,
    402119:
      message`${PROTOCOL}: Received an <orig_protocol:WORD> packet (SPI= <spi>, sequence number= <seq_num>) ` +
      message`from <src_ip:IP> (user= <user>) to <dst_ip:IP> that failed anti-replay checking`,
    "602303_602304":
      message`${PROTOCOL}: An ${DIRECTION} <tunnel_type:GREEDYDATA> SA (SPI= <spi>) ` +
      message`between <src_ip:IP> and <dst_ip:IP> (user= <user>) has been ${ACTION}`,
    713172:
      message`Group = <group:GREEDYDATA>, IP = <src_ip:IP>, Automatic NAT Detection Status:` +
      message`${gap}Remote ${isBehindNat("is_remote_natted")}${gap}This${gap}${isBehindNat("is_local_natted")}`,
    733100:
      message`[${anyGap}<drop_type>${anyGap}] drop <drop_rate_id> exceeded. ` +
      message`${rate("burst", "burst")} ${rate("average", "avg")} Cumulative total count is <drop_total_count:INT>`,
  };
}

/** The ASA's messages are named by their numbers. */
export function cisco(): PatternTable {
  const messages = Object.entries({ ...failover(), ...accessControl(), ...connections(), ...tunnelsAndThreats() });
  messages.sort(([one], [other]) => (one < other ? -1 : 1));
  return { ...parts(), ...Object.fromEntries(messages.map(([number, pattern]) => [`CISCOFW${number}`, pattern])) };
}
