import { captured, either, maybe, message, oneOf, optional, type PatternTable, raw } from "../grok-notation.js";

const CLOCK = "%{HOUR}:?%{MINUTE}:?%{SECOND}";
const RUBY_STAMP = message`, [<timestamp:TIMESTAMP_ISO8601> #<pid:POSINT>]`;

export function java(): PatternTable {
  return {
    JAVACLASS: raw`(?:[-$0-9a-zA-Z_]+\.)+[$0-9a-zA-Z_]+`,
    // With spaces, for "Native Method" and "Unknown Source".
    JAVAFILE: "[-.0-9a-zA-Z_]+(?: (?:Method|Source))?",
    JAVAMETHOD: either(oneOf("<init>", "<clinit>"), "[$a-zA-Z_][$0-9a-zA-Z_]*"),
    JAVASTACKTRACEPART: message`at <class:JAVACLASS>.<method:JAVAMETHOD>(<file:JAVAFILE>${optional`:<line:NUMBER>`})`,
    JAVATHREAD: message`${"[A-Z]{2}"}-Processor${"[0-9]+"}`,
    JAVALOGMESSAGE: "%{GREEDYDATA}",
    CATALINA_DATESTAMP: message`<MONTH> <MONTHDAY>, 20<YEAR> ${CLOCK} ${"[AP]M"}`,
    TOMCAT_DATESTAMP: message`20<YEAR>-<MONTHNUM>-<MONTHDAY> ${CLOCK} <ISO8601_TIMEZONE>`,
    CATALINALOG: message`<timestamp:CATALINA_DATESTAMP> <class:JAVACLASS> <logmessage:JAVALOGMESSAGE>`,
    TOMCATLOG: message`<timestamp:TOMCAT_DATESTAMP> | <level:LOGLEVEL> | <class:JAVACLASS> - <logmessage:JAVALOGMESSAGE>`,
  };
}

export function ruby(): PatternTable {
  return {
    RUBY_LOGLEVEL: oneOf("DEBUG", "INFO", "WARN", "ERROR", "FATAL"),
    RUBY_LOGGER: message`${"[DIWEF]"}${RUBY_STAMP}${" *"}<loglevel:RUBY_LOGLEVEL> --${" +"}<progname>: <message:GREEDYDATA>`,
  };
}

export function rails(): PatternTable {
  const gap = raw`\W*`;
  const time = message`<YEAR>-<MONTHNUM>-<MONTHDAY> <HOUR>:<MINUTE>:<SECOND> <ISO8601_TIMEZONE>`;
  const lines = captured("context", raw`(?:.*\n)*`);
  return {
    RUUID: "[0-9a-fA-F]{32}",
    RCONTROLLER: `${captured("controller", "[^#]+")}#${captured("action", raw`\w+`)}`,
    RAILS3HEAD: message`Started <verb:WORD> "<request:URIPATHPARAM>" for <clientip:IPORHOST> at ${captured("timestamp", time)}`,
    RPROCESSING: message`${gap}Processing by <RCONTROLLER> as <format:NOTSPACE>${optional`${gap}Parameters: {<params>}${gap}`}`,
    RAILS3PROFILE: optional`(${optional`Views: <viewms:NUMBER>ms | `}ActiveRecord: <activerecordms:NUMBER>ms`,
    RAILS3FOOT: message`Completed <response:NUMBER><DATA> in <totalms:NUMBER>ms <RAILS3PROFILE><GREEDYDATA>`,
    RAILS3: message`<RAILS3HEAD>${maybe("%{RPROCESSING}")}${lines}${maybe("%{RAILS3FOOT}")}`,
  };
}

export function mcollective(): PatternTable {
  return {
    MCOLLECTIVE: message`${"."}${RUBY_STAMP}<SPACE><event_level:LOGLEVEL>`,
    MCOLLECTIVEAUDIT: message`<timestamp:TIMESTAMP_ISO8601>:`,
  };
}
