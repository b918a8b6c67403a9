// AWS's VPC flow logs in their default layout. The numbers and the last two columns tell it from a custom one.
import { choice, columns, number, word } from "./columns.js";
import type { Format } from "./format.js";

export const vpcFlow: Format = columns([
  number("version"),
  ...["account_id", "interface_id", "srcaddr", "dstaddr"].map(word),
  ...["srcport", "dstport", "protocol", "packets", "bytes", "start", "end"].map(number),
  choice("action", "ACCEPT", "REJECT", "-"),
  choice("log_status", "OK", "NODATA", "SKIPDATA", "-"),
]);
