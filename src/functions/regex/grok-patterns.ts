import { lazy } from "../../runtime/lazy.js";

// Rules that come from a vendor rely on what these accept, and on the fields that some of them capture.
// None has an unnamed group, so a rule's own groups keep their order.

const raw = String.raw;

const HEX = "[0-9a-fA-F]";
const ALPHANUMERIC = "0-9a-zA-Z";

const either = (...choices: string[]) => `(?:${choices.join("|")})`;
const maybe = (part: string) => `(?:${part})?`;
const joined = (part: string, separator: string, count: number) => `${part}(?:${separator}${part}){${count - 1}}`;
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
    EMAILLOCALPART: `[a-zA-Z][-_.,+/:;<=${ALPHANUMERIC}]+`,
    EMAILADDRESS: "%{EMAILLOCALPART}@%{HOSTNAME}",
    LOGLEVEL: either(...levels.split(" ").flatMap(spellings)),
    EXTRACTJSON: "(?P<json>(?&JSON))",
    // A region, a birthday and a serial number; the long form adds the century and a check character.
    CHINAID:
      "[1-9][0-9]{5}" + either(`(?:1[89]|[23][0-9])[0-9]{2}${birthday}[0-9]{3}[0-9Xx]`, `[0-9]{2}${birthday}[0-9]{3}`),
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

/** Eight groups, of which `::` stands for one or more, and an IPv4 address for the last two. */
function ipv6(): string {
  const group = `${HEX}{1,4}`;
  const dottedQuad = joined("(?:2[0-4][0-9]|25[0-5]|1[0-9]{2}|[1-9]?[0-9])", raw`\.`, 4);
  const shortened = [7, 6, 5, 4, 3, 2, 1, 0].map((before) => {
    const room = 7 - before;
    const tails = [
      ...(room >= 2 ? [`(?:${group}:){0,${room - 2}}${dottedQuad}`] : []),
      ...(room >= 1 ? [`${group}(?::${group}){0,${room - 1}}`] : []),
    ];
    return `${before > 0 ? joined(group, ":", before) : ""}::${either(...tails, "")}`;
  });
  const full = `(?:${group}:){6}${either(dottedQuad, `${group}:${group}`)}`;
  return `(?=${HEX}{0,4}:)${either(full, ...shortened)}${maybe(`%[-_.~${ALPHANUMERIC}]+`)}`;
}

function addresses() {
  const label = `[${ALPHANUMERIC}][-${ALPHANUMERIC}]{0,62}`;
  const pathCharacters = `-_.~!$&'()*+,;=:@/#%{}${ALPHANUMERIC}`;
  return {
    COMMONMAC: joined(`${HEX}{2}`, ":", 6),
    WINDOWSMAC: joined(`${HEX}{2}`, "-", 6),
    CISCOMAC: joined(`${HEX}{4}`, raw`\.`, 3),
    MAC: either("%{COMMONMAC}", "%{WINDOWSMAC}", "%{CISCOMAC}"),
    IPV4: `(?<![0-9])${joined("(?:25[0-5]|2[0-4][0-9]|[01][0-9]{2}|[0-9]{1,2})", raw`\.`, 4)}(?![0-9])`,
    IPV6: ipv6(),
    IP: either("%{IPV4}", "%{IPV6}"),
    HOSTNAME: raw`\b${label}(?:\.${label})*\.?`,
    IPORHOST: either("%{IP}", "%{HOSTNAME}"),
    HOSTPORT: "%{IPORHOST}:%{POSINT}",
    UNIXPATH: raw`/(?:[-\w/.,:~+@$!%]|\\.)*`,
    WINPATH: raw`(?:[a-zA-Z]+:|\\)\\[^*?]*`,
    PATH: either("%{UNIXPATH}", "%{WINPATH}"),
    TTY: raw`/dev/(?:tty|pts)\w*(?:/[0-9]+|[0-9])`,
    URIPROTO: `[a-zA-Z][-+.${ALPHANUMERIC}]*`,
    URIHOST: "%{IPORHOST}" + maybe(":%{POSINT:port}"),
    URIPATH: `/[${pathCharacters}]*`,
    URIPARAM: raw`\?[${pathCharacters}?|<>\[\]]*`,
    URIPATHPARAM: "%{URIPATH}%{URIPARAM}?",
    URI: `%{URIPROTO}://${maybe(`%{USER}${maybe(":[^@]*")}@`)}%{URIHOST}?%{URIPATHPARAM}?`,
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

/** The patterns that `grok` knows by name. */
export const generalPatterns = lazy((): ReadonlyMap<string, string> => {
  return new Map(Object.entries({ ...words(), ...numbers(), ...addresses(), ...times(), ...logLines() }));
});
