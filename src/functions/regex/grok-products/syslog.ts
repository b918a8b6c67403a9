import { either, maybe, message, optional, orDash, type PatternTable, raw } from "../grok-notation.js";

/** The time at the start of a line, in the old form or in the one that rsyslog writes. */
export function syslogTime(field: string): string {
  return either(`%{SYSLOGTIMESTAMP:${field}}`, "%{TIMESTAMP_ISO8601:timestamp8601}");
}

export function syslog(): PatternTable {
  const names = ["app", "proc", "msgid"].map((part) => `syslog5424_${part}:SYSLOG5424PRINTASCII`);
  return {
    SYSLOGBASE2: message`${syslogTime("timestamp")} ${optional`<SYSLOGFACILITY> `}<logsource:SYSLOGHOST>${optional` <SYSLOGPROG>:`}`,
    SYSLOGLINE: message`<SYSLOGBASE2> <message:GREEDYDATA>`,
    SYSLOGPAMSESSION:
      message`<SYSLOGBASE> ${"(?=%{GREEDYDATA:message})"}<pam_module:WORD>(<pam_caller>): ` +
      message`session <pam_session_state:WORD> for user <username:USERNAME>${optional` by <pam_by:GREEDYDATA>`}`,
    CRON_ACTION: "[ A-Z]+",
    CRONLOG: message`<SYSLOGBASE> (<user:USER>) <action:CRON_ACTION> (<message>)`,
    SYSLOG5424PRINTASCII: raw`[\x21-\x7e]+`,
    SYSLOG5424PRI: message`<<syslog5424_pri:NONNEGINT>>`,
    SYSLOG5424SD: message`[<DATA>]${"+"}`,
    SYSLOG5424BASE: [
      message`<SYSLOG5424PRI><syslog5424_ver:NONNEGINT>`,
      ...["syslog5424_ts:TIMESTAMP_ISO8601", "syslog5424_host:IPORHOST", ...names].map(orDash),
      maybe(orDash("syslog5424_sd:SYSLOG5424SD")),
    ].join(" +"),
    SYSLOG5424LINE: message`<SYSLOG5424BASE>${" +"}<syslog5424_msg:GREEDYDATA>`,
  };
}
