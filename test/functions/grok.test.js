import { isIPv6 } from "node:net";
import t from "tap";
import { expandGrok } from "#dist/functions/regex/grok-expansion.js";
import { generalPatterns } from "#dist/functions/regex/grok-library.js";
import { compilePattern } from "#dist/values/regex/pattern.js";
import { seeded } from "../support/random.js";
import { evaluate, mistakes, transform } from "../support/rules.js";

const patternOf = (name) => compilePattern(expandGrok(`%{${name}}`, false, new Map()));

const ACCESS = '203.0.113.9 - ann@example.com [03/Feb/2025:09:15:00 -0500] "POST /cart?x=1 HTTP/2.0" 201 -';
const ERROR_20 = "[Mon Feb 03 09:15:00 2025] [error] [client 203.0.113.9] no such file";
const ERROR_24 = "[Mon Feb 03 09:15:00.25 2025] [ssl:warn] [pid 7:tid 88] [client 203.0.113.9:5150] AH01909: odd name";

/** For each pattern a text that it matches in full, and one that it does not. */
const SAMPLES = {
  EXTRACTJSON: ['{"a": [1, {"b": "}\\""}, null]}', '{"a": [1,]}'],
  CHINAID: ["99010119900228123X", "99010119901328123X"],
  "USERNAME USER": ["ann.b-c_1", "ann b"],
  EMAILLOCALPART: ["1ann+tag", "to=ann"],
  "EMAILADDRESS HTTPDUSER": ["ann+tag@example.com", "ann@"],
  INT: ["-07", "1.5"],
  "BASE10NUM NUMBER": ["-.5", "1e5"],
  BASE16NUM: ["-0x1F", "0xg"],
  BASE16FLOAT: ["0x1f.8", "1.2.3"],
  POSINT: ["10", "0"],
  NONNEGINT: ["0", "-1"],
  WORD: ["日志_1", "a-b"],
  NOTSPACE: ["a-b", "a b"],
  SPACE: [" \t", "a"],
  "DATA GREEDYDATA": ["a b", "a\nb"],
  "QUOTEDSTRING QS": ["'it\\'s'", '"a"b"'],
  UUID: ["0f8e2c1a-77b3-4d05-9c6e-ABCDEF012345", "0f8e2c1a-77b3-4d05-9c6e"],
  "MAC COMMONMAC": ["02:00:5e:10:00:AB", "02:00:5e:10:00"],
  WINDOWSMAC: ["02-00-5e-10-00-AB", "02:00:5e:10:00:AB"],
  CISCOMAC: ["0200.5e10.00ab", "0200.5e10"],
  "IPV6 IP": ["fe80::1%eth0", "1::2::3"],
  IPV4: ["192.0.2.255", "192.0.2.256"],
  "HOSTNAME IPORHOST SYSLOGHOST": ["db-1.example.com.", "-db"],
  "HOSTPORT URIHOST": ["example.com:8443", "example.com:0"],
  "PATH UNIXPATH": ["/var/log/my\\ app.log", "var/log"],
  WINPATH: ["C:\\Program Files\\app", "C:\\a?"],
  TTY: ["/dev/pts/12", "/dev/null"],
  URIPROTO: ["git+ssh", "1a"],
  URIPATH: ["/a/b%20c;v=1", "/a?b"],
  URIPARAM: ["?a[]=1&b=/", "a=1"],
  URIPATHPARAM: ["/a?b=1", "/a b"],
  URI: ["https://ann:pw@example.com:8443/a?b=1", "example.com/a"],
  MONTH: ["September", "Septem"],
  MONTHNUM: ["9", "13"],
  MONTHNUM2: ["09", "9"],
  MONTHDAY: ["31", "32"],
  DAY: ["Wednesday", "Wedn"],
  YEAR: ["25", "202"],
  HOUR: ["23", "24"],
  MINUTE: ["59", "5"],
  "SECOND ISO8601_SECOND": ["60,125", "61"],
  TIME: ["9:15:00.5", "9:15"],
  "DATE DATE_US": ["12/31/2025", "13/31/2025"],
  DATE_EU: ["31.12.2025", "12.31.2025"],
  ISO8601_TIMEZONE: ["+05:30", "+5"],
  TIMESTAMP_ISO8601: ["2025-02-03T09:15:00.123Z", "2025-02-03"],
  DATESTAMP: ["31.12.25 09:15:00", "31.12.25"],
  TZ: ["PDT", "XST"],
  DATESTAMP_RFC822: ["Mon Feb 3 2025 09:15:00 UTC", "Mon Feb 3 2025 09:15:00"],
  DATESTAMP_RFC2822: ["Mon, 3 Feb 2025 09:15:00 +0100", "Mon 3 Feb 2025 09:15:00 +0100"],
  DATESTAMP_OTHER: ["Mon Feb 3 09:15:00 EST 2025", "Mon Feb 3 09:15:00 2025"],
  DATESTAMP_EVENTLOG: ["20250203091500", "20251303991500"],
  HTTPDERROR_DATE: ["Mon Feb 03 09:15:00 2025", "Feb 03 09:15:00 2025"],
  SYSLOGTIMESTAMP: ["Feb  3 09:15:00", "Feb 09:15:00"],
  PROG: ["postfix/smtpd", "cron[1]"],
  SYSLOGPROG: ["cron[1]", "cron[]"],
  SYSLOGFACILITY: ["<4.6>", "<4>"],
  HTTPDATE: ["03/Feb/2025:09:15:00 -0500", "03/02/2025:09:15:00 -0500"],
  SYSLOGBASE: ["Feb  3 09:15:00 <4.6> gate sshd[9]:", "Feb  3 09:15:00 sshd[9]:"],
  COMMONAPACHELOG: [ACCESS, ERROR_20],
  COMBINEDAPACHELOG: [`${ACCESS} "-" "curl/8"`, ACCESS],
  HTTPD20_ERRORLOG: [ERROR_20, ERROR_24],
  "HTTPD24_ERRORLOG HTTPD_ERRORLOG": [ERROR_24, ACCESS],
  LOGLEVEL: ["WARNING", "wArN"],
};

t.test("each general pattern tells its kind of text from a near miss", async (t) => {
  const samples = Object.entries(SAMPLES).flatMap(([names, texts]) => names.split(" ").map((name) => [name, texts]));
  t.strictSame(samples.map(([name]) => name).sort(), [...generalPatterns().keys()].sort());
  t.equal(samples.length, 78);
  for (const [name, texts] of samples) {
    const verdicts = texts.map((text) => patternOf(name).matchesWhole(text));
    t.strictSame(verdicts, [true, false], name);
  }
});

t.test("a search takes the whole of what it finds", async (t) => {
  const cases = [
    ["NUMBER", "v12.50s", "12.50"],
    ["IP", "to 192.0.2.100.", "192.0.2.100"],
    ["IP", "at 09:15:00 from ::ffff:192.0.2.1 on", "::ffff:192.0.2.1"],
    ["CHINAID", "id 990101900228123,", "990101900228123"],
    ["MONTHNUM", "month 12", "12"],
    ["EXTRACTJSON", '[main] {oops} {"a": {"b": []}} {}', '{"a": {"b": []}}'],
    ["EXTRACTJSON", '{"cut": [1, 2], "off', "[1, 2]"],
  ];
  for (const [name, text, found] of cases) t.equal(patternOf(name).search(text)[0], found, text);
});

t.test("IPV6 accepts what Node does", async (t) => {
  const { pick, some } = seeded();
  const draw = () => some(9, () => pick(["0", "1", "a", "db8", "FFFF", ""])).join(":") + pick(["", "", ":192.0.2.1"]);
  const texts = Array.from({ length: 5000 }, draw);
  t.ok(texts.filter(isIPv6).length > 200);
  const differences = texts.filter((text) => patternOf("IPV6").matchesWhole(text) !== isIPv6(text));
  t.strictSame(differences, []);
});

t.test("EXTRACTJSON takes any depth, and reads brackets that never close only once", async (t) => {
  const deep = "[".repeat(20_000) + "]".repeat(20_000);
  const select = (line) => evaluate('regex_select(v("line"), grok("%{EXTRACTJSON}"))', { line });
  t.ok((await select(`got ${deep}]`)) === deep);
  t.equal(await select("[".repeat(50_000)), null);
});

t.test("a pattern brings its own fields", async (t) => {
  const [record] = await transform('e_regex("line", grok("%{HTTPD_ERRORLOG}"))', { line: ERROR_24 });
  t.strictSame(record, {
    line: ERROR_24,
    timestamp: "Mon Feb 03 09:15:00.25 2025",
    loglevel: "warn",
    module: "ssl",
    pid: "7",
    tid: "88",
    client: "203.0.113.9",
    clientport: "5150",
    errorcode: "AH01909",
    message: "odd name",
  });
});

t.test("extend replaces a pattern inside the others too", async (t) => {
  t.equal(await evaluate('grok("%{USER:who:int}%{2}", extend={"USERNAME": "x|y"})'), "(?P<who>(?:x|y))%{2}");
});

t.test("fragments that are no patterns alone can be joined", async (t) => {
  t.equal(await evaluate('regex_select("ab 12!", op_add(grok("(?:%{WORD} "), grok("%{INT})")))'), "ab 12");
});

t.test("mistakes are compile errors", async (t) => {
  const cases = [
    ['"%{NUMBR}"', { message: "unknown grok pattern NUMBR", hint: "did you mean NUMBER?" }],
    ['"%{A}", extend={"A": "%{B}", "B": "%{A}"}', { message: "A uses itself: A > B > A" }],
    ['"%{INT:a-b}"', { message: '"a-b" cannot name a group' }],
    ['"😀 %{IP} %{NUMBR}"', { message: 'NUMBR at position 8 of "😀 %{IP} %{NUMBR}"' }],
    ['"%{IP:ip} (%{WORD}"', { message: 'unterminated subpattern at position 9 of "%{IP:ip} (%{WORD}"' }],
    ['"%{IP:ip} [%{WORD}"', { message: 'at position 9 of "%{IP:ip} [%{WORD}"' }],
    ['"%{IP} [%{LOGLEVEL:level}]"', { message: "%{LOGLEVEL:level} cannot stand inside the [ at position 6" }],
    ['"%{IP} a**"', { message: 'multiple repeat at position 8 of "%{IP} a**"' }],
    ['"%{A}", extend={"A": "%{IP} %{B}", "B": "b(c"}', { message: 'position 1 of "b(c", the definition of B' }],
    ['"%{A}", extend={"A": "%{IP})"}', { message: 'position 5 of "%{IP})", the definition of A' }],
    ['"%{A}", extend={"A": "a %{C}"}', { message: 'pattern C at position 2 of "a %{C}", the definition of A' }],
  ];
  for (const [args, mistake] of cases) t.match(mistakes(`e_regex("line", grok(${args}))`), [mistake], args);
});

t.test("a group around CHINAID alone holds its region, so that a mask which keeps it hides the rest", async (t) => {
  const mask = (extend) =>
    evaluate(String.raw`regex_replace(v("m"), grok("(%{CHINAID})", extend=${extend}), r"\1#")`, {
      m: "id 99010119900228123X.",
    });
  t.equal(await mask("None"), "id 990101#.");
  t.equal(await mask('{"CHINAID": "[0-9X]+"}'), "id 99010119900228123X#.");
});
