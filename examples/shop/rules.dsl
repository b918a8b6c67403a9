# Health checks and debug lines are noise.
e_drop(e_search('level==debug or message:"GET /healthz"'))

# An access line becomes fields.
e_if(
    e_search("app==gateway"),
    e_compose(
        e_regex("message", r'^(?P<client>\S+) \[(?P<time>[^\]]+)\] "(?P<method>\S+) (?P<path>\S+)" (?P<status>\d+)$'),
        e_set("time", dt_str(dt_strptime(v("time"), "%d/%b/%Y:%H:%M:%S %z"), tz="UTC")),
        e_dict_map({"200": "ok", "404": "missing", "*": "failed"}, "status", "outcome"),
        e_drop_fields("message"),
    ),
)

# A payment keeps the last four digits of its card.
e_if(e_search("app==payments"), e_set("message", regex_replace(v("message"), r"\b\d{12}(\d{4})\b", r"****\1")))

# All other secrets go, also from a record on which a rule fails. This comes before anything is sent out.
e_redact()

e_if(e_search("app==payments"), e_output("audit"))

# An order becomes one record for each item. Any other line stays as it is.
e_if(
    op_and(e_search("app==orders"), json_select(v("message"), "items[0].sku", default=False)),
    e_compose(
        e_split("message", jmes="items", output="item"),
        e_json("item"),
        e_drop_fields("message", "item"),
    ),
)
