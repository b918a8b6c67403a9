// Random lines as each format's producers write them. They avoid the differences from VRL, but for an absent referrer.

const WORDS = [
  "paid",
  "cache",
  "miss,",
  "订单",
  "é😀",
  "/cart/7",
  "a:b",
  "100%",
  "(x)",
  "it's",
  "#1",
  "ana@example.com",
];
const MONTHS = ["Jan", "Mar", "Oct", "Dec"];

/** For each format, a function that draws a line. */
export function lineWriters(random) {
  const { below, between, chance, pick, some } = random;
  const maybe = (text, otherwise = "") => (chance(0.6) ? text : otherwise);
  const orDash = (text) => maybe(text, "-");
  const padded = (number, width = 2, fill = "0") => String(number).padStart(width, fill);
  const text = (...more) => [pick(WORDS), ...some(5, () => pick([...WORDS, ...more]))].join(" ");
  const name = () => pick(["shop", "web-1", "a.example.com", "x_7"]);
  const address = () => pick([`192.0.2.${below(256)}`, `2001:db8::${between(1, 9999)}`]);
  const endpoint = () => `${address()}:${between(1, 65535)}`;
  const [day, month] = [() => between(1, 28), () => padded(between(1, 12))];
  const clock = () => [24, 60, 60].map((bound) => padded(below(bound))).join(":");
  const fraction = (digits) => `.${padded(below(10 ** digits), digits)}`;
  const iso = (zone = pick(["Z", "+08:00", "-05:30"])) =>
    `2026-${month()}-${padded(day())}T${clock()}${maybe(fraction(6))}${zone}`;
  const path = () => pick(["/", `/cart/${below(1e6)}`, "/a?b=1&c=%20", "/名"]);
  const request = (origin = "") => `${pick(["GET", "POST"])} ${origin}${path()} HTTP/${pick(["1.1", "2.0"])}`;
  const agent = () => pick(["curl/8.5.0", "Mozilla/5.0 (X11; Linux) [en]"]);
  const status = () => pick([200, 304, 404, 502]);
  const priority = () => `<${below(192)}>`;
  const syslogHeader = () =>
    `${maybe(priority())}${pick(MONTHS)} ${padded(day(), 2, " ")} ${clock()} ${pick([name(), address()])} `;
  const keys = (...names) => names.filter((_, index) => index === 0 || chance(0.5));
  const quoted = (value) => `"${value}"`;

  const element = (id) => {
    const parameters = keys("ip", "dir", "n").map((key) => ` ${key}="${maybe(text('\\"', "\\\\", "\\]", "a=b"))}"`);
    return `[${id}${parameters.join("")}]`;
  };
  const logfmtValue = () => pick([pick(WORDS), path(), endpoint(), '""', quoted(text('\\"', "\\\\", "\\n", "a=b"))]);
  const cefValue = () => pick(["", endpoint(), text("\\=", "\\\\", "\\n", "x|y")]);
  const cefHeader = (count) => Array.from({ length: count }, () => `${text("\\|", "\\\\", "a=b")}|`).join("");

  return {
    logfmt: () =>
      [pick(["ts", "a.b", "@t", "名"]), ...some(6, () => pick(["to", "msg", "http/status", '"two words"']))]
        .map((key) => `${key}=${logfmtValue()}`)
        .join(pick([" ", "  "])) + maybe(" flag"),
    syslog: () =>
      pick([
        () =>
          `${priority()}1 ${iso()} ${orDash(address())} ${orDash(name())} ${orDash(pick([below(1e5), "web.1"]))} ` +
          `${orDash("ID47")} ${orDash(keys("meta", "origin@32473").map(element).join(""))}${maybe(` ${text("[x]")}`)}`,
        () => `${syslogHeader()}${name()}${maybe(`[${below(1e5)}]`)}: ${text("[x]")}`,
        () => `${maybe(priority())}${iso()} ${name()} postfix/smtpd[${below(1e5)}]: ${text()}`,
      ])(),
    cef: () =>
      `${maybe(syslogHeader())}CEF:${below(2)}|${cefHeader(5)}${below(11)}|` +
      maybe(
        keys("src", "msg", "cs1Label", "ad.x")
          .map((key) => `${key}=${cefValue()}`)
          .join(" ") + " end=1",
      ),
    leef() {
      const [version, named, between] = pick([
        ["1.0", "", "\t"],
        ["2.0", "^|", "^"],
        ["2.0", "xa6|", "¦"],
      ]);
      const pairs = keys("src", "msg", "usrName").map((key) => `${key}=${maybe(text("a=b"))}`);
      return `${maybe(syslogHeader())}LEEF:${version}|${cefHeader(4)}${named}${pairs.join(between)}`;
    },
    cri: () => `${iso()} ${pick(["stdout", "stderr"])} ${pick(["F", "P"])} ${maybe(text())}`,
    klog: () =>
      `${pick([..."IWEF"])}${month()}${padded(day())} ${clock()}${fraction(6)} ${padded(below(1e6), 7, " ")} ` +
      `${name()}.go:${between(1, 999)}] ${text('a="b"', "[x]")}`,
    access: () =>
      `${address()} ${orDash("id")} ${orDash(name())} [${padded(day())}/${pick(MONTHS)}/2026:${clock()} ` +
      `${pick(["+0000", "+0800", "-0530"])}] "${pick([request(), request(), "-", "junk"])}" ${status()} ${orDash(below(1e6))}` +
      maybe(` "${orDash(`https://example.com${path()}`)}" "${orDash(agent())}"${maybe(` "${address()}"`)}`),
    nginx_error: () =>
      `2026/${month()}/${padded(day())} ${clock()} [${pick(["error", "warn"])}] ${below(1e4)}#${below(1e4)}: ` +
      maybe(
        `*${below(1e6)} ${text('"/a"')}${pick(["", ', excess: 5.250 by zone "api"'])}, client: ${address()}, server: ${name()}` +
          maybe(`, request: "${request()}"`) +
          maybe(`, upstream: "http://${endpoint()}/"`) +
          maybe(`, host: "${name()}"`) +
          maybe(`, referrer: "https://example.com${path()}"`),
        text(),
      ),
    apache_error() {
      const [weekday, , date] = new Date(Date.UTC(2026, 2, day())).toDateString().split(" ");
      const message = text().replaceAll(":", ".");
      return (
        `[${weekday} Mar ${date} ${clock()}${fraction(6)} 2026] [${pick(["core", "proxy_http"])}:${pick(["error", "trace1"])}] ` +
        `[pid ${below(1e5)}${maybe(`:tid ${below(1e9)}`)}] [client ${endpoint()}] ${message}`
      );
    },
    envoy: () =>
      `[${iso("Z")}] "${maybe(request(), "- - -")}" ${status()} ${orDash("UF,URX")} ${maybe('via_upstream - "-" ')}` +
      `${below(1e4)} ${below(1e4)} ${below(100)} ${orDash(below(100))} ` +
      [address(), agent(), "5f1c-0a77", name(), endpoint()].map((value) => quoted(orDash(value))).join(" "),
    alb: () =>
      [
        ...[pick(["http", "h2", "wss"]), iso("Z"), `app/${name()}/50dc`, endpoint(), orDash(endpoint())],
        ...[0, 1, 2].map(() => maybe(`0${fraction(3)}`, "-1")),
        ...[status(), orDash(status()), below(1e4), below(1e4), quoted(request("https://example.com:443"))],
        ...[
          quoted(orDash(`${agent()}${maybe(' \\"x\\"')}`)),
          orDash("ECDHE-RSA"),
          orDash("TLSv1.2"),
          orDash("arn:aws:x/y"),
        ],
        ...["Root=1-58", name(), "arn:aws:acm:z"].map((value) => quoted(orDash(value))),
        ...[orDash(below(100)), iso("Z")],
        ...["waf,forward", "https://example.com/", "AuthFailed", endpoint(), 200, "Ambiguous", "BadUri"].map(
          (value) => {
            return quoted(orDash(value));
          },
        ),
      ].join(" ") + maybe(" TID_1a2b"),
    vpc_flow: () =>
      `2 ${pick(["011122223333", "unknown"])} eni-${below(1e9)} ` +
      maybe(
        `${address()} ${address()} ${below(65536)} ${below(65536)} ${pick([6, 17])} ${below(99)} ${below(1e9)} 10 20 ` +
          `${pick(["ACCEPT", "REJECT"])} OK`,
        `- - - - - - - 10 20 - ${pick(["NODATA", "SKIPDATA"])}`,
      ),
  };
}
