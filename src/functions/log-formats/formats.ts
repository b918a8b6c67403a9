import { checked, choiceOf } from "../../language/types.js";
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

const format = choiceOf(FORMATS);

/** One format, or a list of them. */
export const formatList = checked<readonly Format[]>("format or list", (value, context) => {
  const names = Array.isArray(value) ? value : [value];
  if (names.length === 0) throw new RuleError("expected at least one format");
  return names.map((name) => format.convert(name, context));
});
