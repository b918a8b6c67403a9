e_csv("row", "time, host, code, country, path, millis")
e_table_map(tab_parse_csv("code,meaning,page\n200,ok,no\n301,moved,no\n403,forbidden,no\n500,broken,yes\n503,busy,yes"), "code", ["meaning", "page"])
e_dict_map({"DE": "emea", "FR": "emea", "US": "amer", "BR": "amer", "*": "apac"}, "country", "region")
e_search_dict_map({"path: /admin*": "admin", "path: /api* and millis > 500": "slow api", "path: /api*": "api"}, "path", "kind", missing="page")
e_switch(
  e_search("page == yes and region == emea"), e_set("team", "berlin"),
  e_match("host", r"edge-\d+"), e_set("team", "cdn"),
  default=e_set("team", "platform"))
e_drop_fields("row")
e_if(e_search("code >= 500"), e_output("alerts"))
