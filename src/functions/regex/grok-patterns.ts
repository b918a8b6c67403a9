import { addresses } from "./grok-addresses.js";
import { either, maybe, type PatternTable, raw } from "./grok-notation.js";

// Rules that come from a vendor rely on what these accept, and on the fields that some of them capture.

const HEX = "[0-9a-fA-F]";
const ALPHANUMERIC = "0-9a-zA-Z";

const bracketed = (part: string) => raw`\[${part}\]`;

/** The names, each in full or cut to three letters. */
function abbreviable(names: string): string[] {
  return names.split(" ").map((name) => name.slice(0, 3) + (name.length > 3 ? maybe(name.slice(3)) : ""));
}

function anyInitial(word: string): string {
  return `[${word[0]}${word[0]!.toLowerCase()}]${word.slice(1)}`;
}

function words() {
  const quoted = (mark: string) => raw`${mark}[^${mark}\\]*(?:\\.[^${mark}\\]*)*${mark}`;
  const levels = "Alert Trace Debug Notice Info Warning Warn Error Err Critical Crit Fatal Severe Emergency Emerg";
  const spellings = (level: string) => [anyInitial(level), level.toUpperCase()];
  const birthday = "%{MONTHNUM2}(?:[12][0-9]|0[1-9]|3[01])";
  return {
    WORD: raw`\b\w+\b`,
    NOTSPACE: raw`\S+`,
    SPACE: raw`\s*`,
    DATA: ".*?",
    GREEDYDATA: ".*",
    QUOTEDSTRING: raw`(?<!\\)` + either(...['"', "'", "`"].map(quoted)),
    QS: "%{QUOTEDSTRING}",
    UUID: [8, 4, 4, 4, 12].map((length) => `${HEX}{${length}}`).join("-"),
    USERNAME: `[-_.${ALPHANUMERIC}]+`,
    USER: "%{USERNAME}",
    LOGLEVEL: either(...levels.split(" ").flatMap(spellings)),
    EXTRACTJSON: "(?P<json>(?&JSON))",
    // A region, a birthday and a serial number; the long form adds the century and a check character.
    CHINAID:
      "(?<![0-9])[1-9][0-9]{5}" +
      either(`(?:1[89]|[23][0-9])[0-9]{2}${birthday}[0-9]{3}[0-9Xx]`, `[0-9]{2}${birthday}[0-9]{3}`) +
      "(?![0-9])",
  };
}

function numbers() {
  const hexPrefix = "[-+]?(?:0x)?";
  return {
    INT: "[-+]?[0-9]+",
    POSINT: raw`\b(?!0)[0-9]+\b`,
    NONNEGINT: raw`\b[0-9]+\b`,
    // It takes the whole number or nothing.
    BASE10NUM: raw`(?<![-+.0-9])[-+]?(?:[0-9]*\.[0-9]+(?![0-9])|[0-9]+(?!\.?[0-9]))`,
    NUMBER: "%{BASE10NUM}",
    BASE16NUM: `(?<!${HEX})${hexPrefix}${HEX}+`,
    BASE16FLOAT: raw`\b(?<!${HEX}|\.)${hexPrefix}(?:\.${HEX}+|${HEX}+(?:\.${HEX}*)?)\b`,
  };
}

function times() {
  const english = "January February March April May June July August September October November December";
  const german = "Januar Februar März Mai Juni Juli Oktober Dezember Mrz";
  return {
    MONTH: raw`\b${either(...abbreviable(`${english} ${german}`).map(anyInitial))}\b`,
    DAY: either(...abbreviable("Monday Tuesday Wednesday Thursday Friday Saturday Sunday")),
    YEAR: raw`\d{4}|\d{2}`,
    MONTHNUM: "%{MONTHNUM2}|[1-9]",
    MONTHNUM2: "1[012]|0[1-9]",
    MONTHDAY: "3[01]|[12][0-9]|0?[1-9]",
    HOUR: "[01][0-9]|2[0-3]|[0-9]",
    MINUTE: "[0-5][0-9]",
    SECOND: "(?:%{MINUTE}|60|[0-9])" + maybe("[.,:][0-9]+"),
    TIME: "%{HOUR}:%{MINUTE}:%{SECOND}(?![0-9])",
    TZ: "UTC|[CEMP][DS]T",
    ISO8601_SECOND: "%{SECOND}",
    ISO8601_TIMEZONE: "[-+]%{HOUR}:?%{MINUTE}|Z",
    TIMESTAMP_ISO8601: `%{YEAR}-%{MONTHNUM}-%{MONTHDAY}[ T]%{HOUR}:?%{MINUTE}${maybe(":?%{SECOND}")}%{ISO8601_TIMEZONE}?`,
    DATE_US: sequence("MONTHNUM MONTHDAY YEAR", "[-/]"),
    DATE_EU: sequence("MONTHDAY MONTHNUM YEAR", "[-/.]"),
    DATE: either("%{DATE_US}", "%{DATE_EU}"),
    DATESTAMP: sequence("DATE TIME", "[ -]"),
    DATESTAMP_RFC822: sequence("DAY MONTH MONTHDAY YEAR TIME TZ"),
    DATESTAMP_RFC2822: `%{DAY}, ${sequence("MONTHDAY MONTH YEAR TIME ISO8601_TIMEZONE")}`,
    DATESTAMP_OTHER: sequence("DAY MONTH MONTHDAY TIME TZ YEAR"),
    DATESTAMP_EVENTLOG: sequence("YEAR MONTHNUM2 MONTHDAY HOUR MINUTE SECOND", ""),
    HTTPDATE: `${sequence("MONTHDAY MONTH YEAR", "/")}:${sequence("TIME INT")}`,
    HTTPDERROR_DATE: sequence("DAY MONTH MONTHDAY TIME YEAR"),
    SYSLOGTIMESTAMP: `%{MONTH} +${sequence("MONTHDAY TIME")}`,
  };
}

function logLines() {
  const request = `${sequence("WORD:verb NOTSPACE:request")}${maybe(" HTTP/%{NUMBER:httpversion}")}`;
  const errorTime = bracketed("%{HTTPDERROR_DATE:timestamp}");
  return {
    // Printable ASCII, but for the brackets around a process number.
    PROG: raw`[!-Z\\^-~]+`,
    SYSLOGPROG: "%{PROG:program}" + maybe(bracketed("%{POSINT:pid}")),
    SYSLOGHOST: "%{IPORHOST}",
    SYSLOGFACILITY: `<${sequence("NONNEGINT:facility NONNEGINT:priority", ".")}>`,
    SYSLOGBASE: `%{SYSLOGTIMESTAMP:timestamp}${maybe(" %{SYSLOGFACILITY}")} ${sequence("SYSLOGHOST:logsource SYSLOGPROG")}:`,
    HTTPDUSER: either("%{EMAILADDRESS}", "%{USER}"),
    COMMONAPACHELOG: [
      sequence("IPORHOST:clientip HTTPDUSER:ident HTTPDUSER:auth"),
      bracketed("%{HTTPDATE:timestamp}"),
      `"${either(request, "%{DATA:rawrequest}")}"`,
      "%{NUMBER:response}",
      either("%{NUMBER:bytes}", "-"),
    ].join(" "),
    COMBINEDAPACHELOG: sequence("COMMONAPACHELOG QS:referrer QS:agent"),
    HTTPD20_ERRORLOG: [
      errorTime,
      bracketed("%{LOGLEVEL:loglevel}") + maybe(` ${bracketed("client %{IPORHOST:clientip}")}`),
      "%{GREEDYDATA:errormsg}",
    ].join(" "),
    HTTPD24_ERRORLOG: [
      errorTime,
      bracketed(sequence("WORD:module LOGLEVEL:loglevel", ":")),
      bracketed("pid %{POSINT:pid}:tid %{NUMBER:tid}") +
        maybe(raw` \(%{POSINT:proxy_errorcode}\)%{DATA:proxy_errormessage}:`) +
        maybe(` ${bracketed(`client ${sequence("IPORHOST:client POSINT:clientport", ":")}`)}`),
      sequence("DATA:errorcode GREEDYDATA:message", ": "),
    ].join(" "),
    HTTPD_ERRORLOG: either("%{HTTPD20_ERRORLOG}", "%{HTTPD24_ERRORLOG}"),
  };
}

/** `"A B:field"` as `%{A} %{B:field}`. */
function sequence(references: string, separator = " "): string {
  return references
    .split(" ")
    .map((reference) => `%{${reference}}`)
    .join(separator);
}

export const GENERAL_FAMILIES: Readonly<Record<string, () => PatternTable>> = {
  Text: words,
  Numbers: numbers,
  "Addresses and paths": addresses,
  "Dates and times": times,
  "Syslog and Apache": logLines,
};
