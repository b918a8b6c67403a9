import { columns, either, fromTemplate, message, oneOf, optional, type PatternTable, raw } from "../grok-notation.js";

export function netscreen(): PatternTable {
  const translated = (end: string) =>
    fromTemplate(`${end}-xlated ip=<${end}_xlated_ip:IPORHOST> port=<${end}_xlated_port:INT>`);
  return {
    NETSCREENSESSIONLOG: [
      message`<date:SYSLOGTIMESTAMP> <device:IPORHOST> <IPORHOST>: NetScreen device_id=<device_id:WORD><DATA>:`,
      message`start_time=<start_time:QUOTEDSTRING> duration=<duration:INT> policy_id=<policy_id:INT> service=<service>`,
      message`proto=<proto:INT> src zone=<src_zone:WORD> dst zone=<dst_zone:WORD> action=<action:WORD>`,
      message`sent=<sent:INT> rcvd=<rcvd:INT> src=<src_ip:IPORHOST> dst=<dst_ip:IPORHOST>`,
      message`src_port=<src_port:INT> dst_port=<dst_port:INT> ${translated("src")} ${translated("dst")}`,
      message`session_id=<session_id:INT> reason=<reason:GREEDYDATA>`,
    ].join(" "),
  };
}

export function shorewall(): PatternTable {
  const incoming = message`OUT=${" *"}MAC=<nf_dst_mac:COMMONMAC>:${optional`<nf_src_mac:COMMONMAC>`}`;
  const pairs = "SRC=<nf_src_ip:IPV4> DST=<nf_dst_ip:IPV4> LEN=<nf_len:WORD> TOS=<nf_tos:WORD> PREC=<nf_prec:WORD>";
  const morePairs = "TTL=<nf_ttl:INT> ID=<nf_id:INT> PROTO=<nf_protocol:WORD>";
  return {
    // Netfilter writes flags and further pairs between these.
    SHOREWALL: [
      message`<timestamp:SYSLOGTIMESTAMP> <nf_host:WORD> kernel:`,
      message`Shorewall:${optional`<nf_action1:WORD>`}:${optional`<nf_action2:WORD>`}`,
      message`IN=${optional`<nf_in_interface:USERNAME>`}`,
      either(incoming, message`OUT=<nf_out_interface:USERNAME>`),
      ...`${pairs} ${morePairs}`.split(" ").map(fromTemplate),
      message`SPT=${optional`<nf_src_port:INT>`}`,
      message`DPT=${optional`<nf_dst_port:INT>`}<GREEDYDATA>`,
    ].join("%{DATA}"),
  };
}

export function junos(): PatternTable {
  const flow = (prefix: string) =>
    ["src", "dst"].map((end) => columns(`${prefix}${end}_ip:IP ${prefix}${end}_port:INT`, "/")).join("->");
  const policy = columns("policy_name from_zone to_zone", " ");
  const session = [
    message`${flow("")} <service> ${flow("nat_")} <src_nat_rule_name> <dst_nat_rule_name>`,
    message`<protocol_id:INT> ${policy} <session_id:INT>`,
  ].join(" ");
  const event = message`<event:RT_FLOW_EVENT>:`;
  const packets = raw`\d+`;
  return {
    RT_FLOW_EVENT: `RT_FLOW_SESSION_${oneOf("CREATE", "CLOSE", "DENY")}`,
    RT_FLOW1: message`${event} <close_reason:GREEDYDATA>: ${session} ${packets}(<sent>) ${packets}(<received>) <elapsed_time:INT> <GREEDYDATA>`,
    RT_FLOW2: message`${event} session created ${session} <GREEDYDATA>`,
    RT_FLOW3: message`${event} session denied ${flow("")} <service> <protocol_id:INT>(${raw`\d`}) ${policy} <GREEDYDATA>`,
  };
}
