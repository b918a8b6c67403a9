e_redact()
e_parse("message", "logfmt")
e_drop(e_search("level == debug"))
