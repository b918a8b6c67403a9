import { either, maybe, type PatternTable, raw } from "./grok-notation.js";

// These are used as masks too, so each takes the whole of an address and nothing of the text around it.
// They test for Latin letters where `\b` would do, because Chinese text has no space before an address.

const HEX = "[0-9a-fA-F]";
const ALPHANUMERIC = "0-9a-zA-Z";
const LATIN = raw`${ALPHANUMERIC}\xc0-\xd6\xd8-\xf6\xf8-\u024f`;

/** The user and the password of a URI. A colon and digits before a path are a port. */
export const CREDENTIALS = raw`[^\s"#/:<>?@]*(?::(?![0-9]+[#/?])[^\s"@]*)?@`;

const joined = (part: string, separator: string, count: number) => `${part}(?:${separator}${part}){${count - 1}}`;
const apartFromDigits = (part: string) => `(?<![0-9])${part}(?![0-9])`;

/** Not in a run of six or more numbers, such as an OID. Five may be an address and a port, as tcpdump prints them. */
function ipv4(): string {
  const number = "[0-9]{1,10}";
  const inLongRun = raw`(?<![0-9]\.${number}\.)(?!(?:${number}\.){4}(?:${number}\.|(?<=\.(?:${number}\.){4}))[0-9])`;
  const quad = joined("(?:25[0-5]|2[0-4][0-9]|[01][0-9]{2}|[0-9]{1,2})", raw`\.`, 4);
  return apartFromDigits(raw`(?=[0-9]{1,3}\.)${inLongRun}${quad}`);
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
  const zone = `%[-_.~${ALPHANUMERIC}]*[${ALPHANUMERIC}]`;
  return `(?=${HEX}{0,4}:)${ipv6Start()}${either(full, ...shortened)}(?!${HEX})${maybe(zone)}`;
}

/** A global or a local prefix is an address wherever it stands. Any other start must not look like something else. */
function ipv6Start(): string {
  const knownPrefix = `(?=(?:[23]${HEX}{3}|[fF][c-eC-E]${HEX}{2}):)`;
  const notAfterName = `(?<![_${ALPHANUMERIC}])(?<!::)`;
  const notBeforeName = `(?!${HEX}{0,4}::${HEX}{0,4}(?:[_~g-zG-Z]|::))`;
  const notMemberOfTemplate = "(?!(?<=[>)])::(?![0-9]|ffff:))";
  const notFingerprint = `(?!${joined(`${HEX}{2}`, ":", 8)}(?!${HEX}))`;
  return either(knownPrefix, notAfterName + notBeforeName + notMemberOfTemplate + notFingerprint);
}

function email(): PatternTable {
  const characters = `-_.%'${LATIN}`;
  // `=` mostly ends a key, as in `to=ann@example.com`. Bounce addresses have it after a tag or a known prefix.
  const tag = raw`(?:\+|=(?<=SRS[01]=|prvs=))[${characters}+/=]*`;
  const label = `[${LATIN}](?:[-${LATIN}]*[${LATIN}])?`;
  return {
    EMAILLOCALPART: `[_${LATIN}][${characters}]*${maybe(tag)}`,
    EMAILADDRESS: raw`%{EMAILLOCALPART}@${label}(?:\.${label})*`,
  };
}

export function addresses(): PatternTable {
  const label = `[${ALPHANUMERIC}][-${ALPHANUMERIC}]{0,62}`;
  const pathCharacters = `-_.~!$&'()*+,;=:@/#%{}${ALPHANUMERIC}`;
  return {
    ...email(),
    COMMONMAC: apartFromDigits(joined(`${HEX}{2}`, ":", 6)),
    WINDOWSMAC: apartFromDigits(joined(`${HEX}{2}`, "-", 6)),
    CISCOMAC: apartFromDigits(joined(`${HEX}{4}`, raw`\.`, 3)),
    MAC: either("%{COMMONMAC}", "%{WINDOWSMAC}", "%{CISCOMAC}"),
    IPV4: ipv4(),
    IPV6: ipv6(),
    IP: either("%{IPV4}", "%{IPV6}"),
    HOSTNAME: raw`(?<![_${LATIN}])${label}(?:\.${label})*\.?`,
    IPORHOST: either("%{IP}", "%{HOSTNAME}"),
    HOSTPORT: "%{IPORHOST}:%{POSINT}",
    UNIXPATH: raw`/(?:[-\w/.,:~+@$!%]|\\.)*`,
    WINPATH: raw`(?:[a-zA-Z]+:|\\)\\[^*?]*`,
    PATH: either("%{UNIXPATH}", "%{WINPATH}"),
    TTY: raw`/dev/(?:tty|pts)\w*(?:/[0-9]+|[0-9])`,
    URIPROTO: `[a-zA-Z][-+.${ALPHANUMERIC}]*`,
    URIHOST: either("%{IPORHOST}", raw`\[%{IPV6}\]`) + maybe(":%{POSINT:port}"),
    URIPATH: `/[${pathCharacters}]*`,
    URIPARAM: raw`\?[${pathCharacters}?|<>\[\]]*`,
    URIPATHPARAM: "%{URIPATH}%{URIPARAM}?",
    URI: `%{URIPROTO}://${maybe(CREDENTIALS)}%{URIHOST}?${maybe("%{URIPATHPARAM}|%{URIPARAM}")}`,
  };
}
