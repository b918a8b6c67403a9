// Lines that would cost a careless parser quadratic time, as growths of `e_parse`.

const SYSLOG = "<13>1 - - - - - ";
const CEF = "CEF:0|a|b|c|d|e|7|";
const TIME = "[14/Mar/2026:09:30:00 +0000]";
const NGINX = "2026/03/14 09:30:00 [warn] 3#4: a";
const ALB = "h2 2026-03-14T09:30:00Z a b - -1 -1 -1 400 - 0 7 ";

/** The format, what is hostile, the line with `<<what repeats>>`, and a part that it gives, unless it does not fit. */
const LINES = [
  ["logfmt", "one key over and over", "<<a=1 >>", "a"],
  ["logfmt", "quotes that close no value", "<<a='x >>", "a"],
  ["logfmt", "blanks between pairs", "a=1<< \t>>b=2", "b"],
  ["logfmt", "escapes", String.raw`a="<<\\\"\u00e9>>"`, "a"],
  ["logfmt", "words without a value", "<<word >>"],
  ["syslog", "parameters of one element", `${SYSLOG}[${"i".repeat(128)}<< a="">>]`, "message"],
  ["syslog", "a long id with parameters", `${SYSLOG}[<<i>><< a="">>]`, "message"],
  ["syslog", "elements that never close", `${SYSLOG}<<[a b=">>`, "message"],
  ["cef", "false starts", "<<CEF:x >>"],
  ["cef", "a value of words and quotes", `${CEF}a=<<"x" y  /z= >>`, "a"],
  ["leef", "delimiters without keys", "LEEF:1.0|a|b|c|d|a=<<\t>><<x\t >>.", "a"],
  ["cri", "tags", "2026-03-14T09:30:00Z stdout F<<:x>> a", "log"],
  ["klog", "colons without a bracket", "I0314 09:30:00.1 1 <<a:1 >>"],
  ["access", "brackets in the user", `::1 - <<[a] >>${TIME} "GET / HTTP/1.1" 200 1`, "user"],
  ["access", "spaces and quotes in the request", `::1 - - ${TIME} "GET /<< "a>><< >>" 200 1`, "path"],
  ["nginx_error", "false contexts", `${NGINX}<<, client: a>>, client: b, server: c, request: "<<", >>"`, "request"],
  ["apache_error", "false clients", "[Sat Mar 14 09:30:00 2026] [error] <<a: [client >>", "message"],
  ["envoy", "quotes in a header", '[2026-03-14T09:30:00Z] "- - -" 0 - 1 2 3 4 "<<" a>>'],
  ["alb", "backslashes before quotes", String.raw`${ALB}"<<\\>><<\" >>`],
  ["vpc_flow", "spaces", "2<< >>a"],
];

export const HOSTILE_LINES = Object.fromEntries(
  LINES.map(([format, trait, template, part]) => {
    const make = (count) => ({
      rules: `e_parse("line", "${format}", mode="fill")\ne_drop_fields("line")`,
      records: [{ id: "a", line: template.replace(/<<(.+?)>>/gs, (_, piece) => piece.repeat(count)) }],
      isRight: ([result]) => (part ? part in result : Object.keys(result).every((name) => /^(id$|__)/.test(name))),
    });
    return [`${format}: ${trait}`, { from: 1000, make }];
  }),
);
