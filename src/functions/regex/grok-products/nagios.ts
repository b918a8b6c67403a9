import { columns, either, message, type PatternTable } from "../grok-notation.js";

// Each kind of line, with the values that it lists. A field gets the prefix `nagios_`, and `…` takes the rest.

const EVENTS: PatternTable = {
  CURRENT_SERVICE_STATE: "hostname service state statetype statecode message…",
  CURRENT_HOST_STATE: "hostname state statetype statecode message…",
  SERVICE_NOTIFICATION: "notifyname hostname service state contact message…",
  HOST_NOTIFICATION: "notifyname hostname state contact message…",
  SERVICE_ALERT: "hostname service state statelevel attempt:NUMBER message…",
  HOST_ALERT: "hostname state statelevel attempt:NUMBER message…",
  SERVICE_FLAPPING_ALERT: "hostname service state message…",
  HOST_FLAPPING_ALERT: "hostname state message…",
  SERVICE_DOWNTIME_ALERT: "hostname service state comment…",
  HOST_DOWNTIME_ALERT: "hostname state comment…",
  PASSIVE_SERVICE_CHECK: "hostname service state comment…",
  PASSIVE_HOST_CHECK: "hostname state comment…",
  SERVICE_EVENT_HANDLER: "hostname service state statelevel event_handler_name…",
  HOST_EVENT_HANDLER: "hostname state statelevel event_handler_name…",
  TIMEPERIOD_TRANSITION: "service unknown1 unknown2…",
};

const SWITCHES: PatternTable = {
  SVC_CHECK: "hostname service…",
  HOST_CHECK: "hostname…",
  HOST_SVC_NOTIFICATIONS: "hostname…",
  HOST_NOTIFICATIONS: "hostname…",
  SVC_NOTIFICATIONS: "hostname service…",
};

function values(list: string): string {
  return columns(list.replace(/\S+/g, "nagios_$&").replace("…", ":GREEDYDATA"), ";");
}

/** The values of each external command. */
function commands(): [name: string, values: string][] {
  const downtime = "hostname start_time:NUMBER end_time:NUMBER fixed:NUMBER trigger_id:NUMBER duration:NUMBER";
  return [
    ...["DISABLE", "ENABLE"].flatMap((verb) =>
      Object.entries(SWITCHES).map(([name, list]): [string, string] => [`${verb}_${name}`, values(list)]),
    ),
    ["PROCESS_SERVICE_CHECK_RESULT", values("hostname service state check_result…")],
    ["PROCESS_HOST_CHECK_RESULT", values("hostname state check_result…")],
    ["SCHEDULE_HOST_DOWNTIME", message`${values(downtime)};<author>;<comment:GREEDYDATA>`],
  ];
}

export function nagios(): PatternTable {
  const words: Record<string, string> = {
    NAGIOS_TYPE_EXTERNAL_COMMAND: "EXTERNAL COMMAND",
    NAGIOS_EC_SCHEDULE_SERVICE_DOWNTIME: "SCHEDULE_SERVICE_DOWNTIME",
  };
  const lines: Record<string, string> = { NAGIOS_WARNING: message`Warning:<SPACE><nagios_message:GREEDYDATA>` };
  const typed = (type: string) => `%{NAGIOS_TYPE_${type}:nagios_type}: `;
  for (const [name, list] of Object.entries(EVENTS)) {
    words[`NAGIOS_TYPE_${name}`] = name.replaceAll("_", " ");
    lines[`NAGIOS_${name}`] = typed(name) + values(list);
  }
  for (const [name, rest] of commands()) {
    words[`NAGIOS_EC_${name}`] = name;
    lines[`NAGIOS_EC_LINE_${name}`] = `${typed("EXTERNAL_COMMAND")}%{NAGIOS_EC_${name}:nagios_command};${rest}`;
  }
  return {
    NAGIOSLOGLINE: message`<NAGIOSTIME> ${either(...Object.keys(lines).map((name) => `%{${name}}`))}`,
    NAGIOSTIME: message`[<nagios_epoch:NUMBER>]`,
    ...lines,
    ...words,
  };
}
