e_redact()
e_kv_delimit("message")
