import { choiceOf, oneOrList } from "../../language/types.js";
import { RuleError } from "../../runtime/errors.js";
import { access } from "./access.js";
import { alb } from "./alb.js";
import { apacheError } from "./apache-error.js";
import { cef } from "./cef.js";
import { cri } from "./cri.js";
import { envoy } from "./envoy.js";
import type { Format } from "./format.js";
import { klog } from "./klog.js";
import { leef } from "./leef.js";
import { Logfmt } from "./logfmt.js";
import { nginxError } from "./nginx-error.js";
import { syslog } from "./syslog.js";
import { vpcFlow } from "./vpc-flow.js";

export const FORMATS = {
  logfmt: new Logfmt(" ", "=") as Format,
  syslog,
  cef,
  leef,
  cri,
  klog,
  access,
  nginx_error: nginxError,
  apache_error: apacheError,
  envoy,
  alb,
  vpc_flow: vpcFlow,
} satisfies Record<string, Format>;

const formats = oneOrList(choiceOf<Format>(FORMATS), "format or list");

export const formatList: typeof formats = {
  ...formats,
  convert(value, context) {
    if (Array.isArray(value) && value.length === 0) throw new RuleError("expected at least one format");
    return formats.convert(value, context);
  },
};
