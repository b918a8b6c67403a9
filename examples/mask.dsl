e_parse("message", "logfmt")
e_redact()
e_drop(e_search("level == debug"))
