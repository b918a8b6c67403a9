e_drop(e_search("level==debug"))
e_kv("message")
e_redact()
