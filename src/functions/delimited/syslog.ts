import { operation } from "../../language/declare.js";
import { optional } from "../../language/parameter.js";
import { explainField, noMatch } from "../../language/reasons.js";
import { checked, dict, fieldName, mode, oneOf } from "../../language/types.js";
import { keyOf } from "../../record/key.js";
import { parseInteger } from "../../values/numbers.js";

// The wording of RFC 5424, tables 1 and 2.
const FACILITIES = [
  "kernel messages",
  "user-level messages",
  "mail system",
  "system daemons",
  "security/authorization messages",
  "messages generated internally by syslogd",
  "line printer subsystem",
  "network news subsystem",
  "UUCP subsystem",
  "clock daemon",
  "security/authorization messages",
  "FTP daemon",
  "NTP subsystem",
  "log audit",
  "log alert",
  "clock daemon",
  ...Array.from({ length: 8 }, (_, number) => `local use ${number} (local${number})`),
];
const SEVERITIES = [
  "Emergency: system is unusable",
  "Alert: action must be taken immediately",
  "Critical: critical conditions",
  "Error: error conditions",
  "Warning: warning conditions",
  "Notice: normal but significant condition",
  "Informational: informational messages",
  "Debug: debug-level messages",
];
const HIGHEST_PRIORITY = FACILITIES.length * SEVERITIES.length - 1;

const outputName = oneOf("_facility_", "_severity_", "_facilitylabel_", "_severitylabel_");

const newNames = checked("dict", (value, context) => {
  const entries = [...dict.convert(value, context)];
  return new Map(entries.map(([name, to]) => [outputName.convert(name, context), fieldName.convert(to, context)]));
});

export const eSyslogrfc = operation({
  name: "e_syslogrfc",
  summary: "Writes the facility and the severity of a syslog priority, as numbers and as words.",
  details: "`fields_info` gives the four fields other names. A priority that is not from 0 to 191 writes nothing.",
  params: {
    key: fieldName,
    rfc: oneOf("SYSLOGRFC3164", "SYSLOGRFC5424"),
    fields_info: optional(newNames, null),
    mode: mode("overwrite"),
  },
  effects: ({ key }) => ({ reads: key, writes: "any" }),
  examples: [
    {
      code: 'e_syslogrfc("pri", "SYSLOGRFC5424", {"_severity_": "level"})',
      record: { pri: 19 },
      gives: {
        pri: 19,
        _facility_: "2",
        level: "3",
        _facilitylabel_: "mail system",
        _severitylabel_: "Error: error conditions",
      },
    },
  ],
  explain: ({ key }) =>
    explainField(key, (text) =>
      priorityIn(text) === undefined ? [noMatch(`there is no priority from 0 to ${HIGHEST_PRIORITY}`, key, text)] : [],
    ),
  prepare({ key, fields_info: renamed, mode }) {
    const named = (name: ReturnType<typeof outputName.convert>) => renamed?.get(name) ?? keyOf(name);
    const [facilityKey, facilityLabel] = [named("_facility_"), named("_facilitylabel_")];
    const [severityKey, severityLabel] = [named("_severity_"), named("_severitylabel_")];
    return (record) => {
      const priority = priorityIn(record.text(key) ?? "");
      if (priority === undefined) return;
      const facility = Math.floor(priority / SEVERITIES.length);
      const severity = priority % SEVERITIES.length;
      record.write(facilityKey, facility, mode);
      record.write(severityKey, severity, mode);
      record.write(facilityLabel, FACILITIES[facility]!, mode);
      record.write(severityLabel, SEVERITIES[severity]!, mode);
    };
  },
});

function priorityIn(text: string): number | undefined {
  const priority = parseInteger(text);
  return typeof priority === "number" && priority >= 0 && priority <= HIGHEST_PRIORITY ? priority : undefined;
}
