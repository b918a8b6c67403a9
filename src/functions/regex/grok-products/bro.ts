import { captured, columns, type PatternTable, raw } from "../grok-notation.js";

const CONNECTION = "ts:NUMBER uid:NOTSPACE orig_h:IP orig_p:INT resp_h:IP resp_p:INT";

/** Columns with tabs between them. One without a pattern takes any text up to the next tab. */
function row(list: string): string {
  const cell = (column: string) => (column.includes(":") ? columns(column, "") : captured(column, raw`[^\t\n]*`));
  const cells = list.split(/\s+/).map(cell);
  return cells.join(raw`\t`);
}

export function bro(): PatternTable {
  return {
    BRO_HTTP: row(`${CONNECTION} trans_depth:INT method domain uri referrer user_agent request_body_len:NUMBER
      response_body_len:NUMBER status_code status_msg info_code info_msg filename bro_tags username password proxied
      orig_fuids orig_mime_types resp_fuids resp_mime_types`),
    BRO_DNS: row(`${CONNECTION} proto:WORD trans_id:INT query qclass qclass_name qtype qtype_name rcode rcode_name
      AA TC RD RA Z answers TTLs rejected`),
    BRO_CONN: row(`${CONNECTION} proto:WORD service duration:NUMBER orig_bytes:NUMBER resp_bytes:NUMBER conn_state
      local_orig missed_bytes history orig_pkts orig_ip_bytes resp_pkts resp_ip_bytes tunnel_parents`),
    BRO_FILES: row(`ts:NUMBER fuid:NOTSPACE tx_hosts:IP rx_hosts:IP conn_uids:NOTSPACE source depth analyzers mime_type
      filename duration local_orig is_orig seen_bytes total_bytes missing_bytes overflow_bytes timedout parent_fuid
      md5 sha1 sha256 extracted`),
  };
}
