import { BLANK_DRAFT } from "./draft.js";
import type { Draft, Example } from "./protocol.js";

const { raw } = String;

function example(title: string, rules: string, input: string, settings: Partial<Draft> = {}): Example {
  return { title, draft: { ...BLANK_DRAFT, rules: rules.trimStart(), input: input.trimStart(), ...settings } };
}

export const EXAMPLES: readonly Example[] = [
  example(
    "Parse, mask and filter",
    raw`
# Debug lines are noise.
e_drop(e_search("level==debug"))

# The message becomes fields, but never replaces one.
e_regex("message", r"user=(?P<user>\w+) card=(?P<card>\d+)")

e_if(
    e_has("card"),
    e_compose(
        e_set("card", regex_replace(v("card"), r"^\d{12}", "****")),
        e_drop_fields("message"),
    ),
)
`,
    `
{"id":9007199254740993,"level":"info","user":"ada","message":"paid user=guest card=4111111111111111"}
{"id":9007199254740994,"level":"debug","message":"cache warmed"}
{"id":9007199254740995,"level":"warn","message":"upstream reset the connection"}
`,
  ),
  example(
    "Access log lines",
    raw`
e_regex(
    "content",
    r'^(?P<client>\S+) \[(?P<time>[^\]]+)\] "(?P<method>\S+) (?P<path>\S+)" (?P<status>\d+)$',
)
e_set("time", dt_str(dt_strptime(v("time"), "%d/%b/%Y:%H:%M:%S %z"), tz="UTC"))
e_dict_map({"200": "ok", "404": "missing", "*": "failed"}, "status", "outcome")
e_drop_fields("content")
`,
    `
198.51.100.7 [14/Mar/2026:17:26:53 +0800] "GET /cart" 200
192.0.2.10 [14/Mar/2026:17:26:54 +0800] "POST /pay" 502
`,
    { format: "text" },
  ),
  example(
    "Split and route",
    `
# One record for each item; large ones go to a route of their own.
e_split("items", output="item")
e_json("item")
e_drop_fields("items", "item")
e_if(ct_int(v("qty")) > 10, e_output("wholesale"))
`,
    `
{"order":812,"items":[{"sku":"tea","qty":40},{"sku":"cup","qty":1}]}
{"order":813,"items":[{"sku":"pot","qty":"some"}]}
`,
  ),
  example(
    "Nested fields and parameters",
    `
# The salt is a parameter: see Settings.
e_set("user.email", md5_encoding(str_join("", "\${salt}", v("user.email"))))
e_drop_fields("user.password", regex=False)
e_set("env", "production", mode="fill")
`,
    `
{"env":"staging","user":{"id":7,"email":"ada@example.com","password":"correct horse"}}
`,
    { params: "salt=pepper" },
  ),
  example(
    "Tencent CLS",
    `
// The same engine, under the names of CLS.
ext_sep("line", "level, ms, text", sep="|")
log_drop(op_lt(v("ms"), 10))
t_if(op_str_eq(v("level"), "error"), fields_set("alert", 1))
fields_drop("line")
`,
    `
{"line":"error|812|payment timed out"}
{"line":"info|3|ping"}
`,
    { dialect: "cls" },
  ),
];
