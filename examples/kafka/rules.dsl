e_kv_delimit("message")
e_drop_fields("message", "password")
e_if(e_has("email"), e_set("email", sha1_encoding(v("email"))))
