e_drop_fields(r"debug_\w+")
e_rename("attr_3", "tenant", "attr_40", "zone")
e_set("key", str_join("/", v("tenant"), v("zone")), "copy", v("attr_77"))
e_if(op_gt(ct_float(v("metric_5")), 900), e_set("hot", True))
