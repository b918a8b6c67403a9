import type { Family } from "../../language/declaration.js";
import { strStripAnsi } from "./ansi.js";
import { strFormat, strJoin, strUuid } from "./build.js";
import { strCapitalize, strLower, strSwapcase, strTitle, strUpper } from "./case.js";
import { strLstrip, strReplace, strReverse, strRstrip, strSort, strStrip, strTranslate } from "./edit.js";
import { strDecode, strEncode, strHexEscapeEncode } from "./encoding.js";
import { strLogstashConfigNormalize, strLogtashConfigNormalize } from "./logstash.js";
import { strCenter, strExpandtabs, strLjust, strRjust, strZfill } from "./pad.js";
import { predicates } from "./predicates.js";
import { strCount, strEndswith, strFind, strRfind, strStartswith } from "./search.js";
import { strPartition, strRpartition, strSplit, strSplitlines } from "./split.js";
import { strZip } from "./zip.js";

export const family: Family = {
  name: "Strings",
  functions: [
    ...[strFormat, strJoin, strZip, strUuid],
    ...[strLower, strUpper, strTitle, strCapitalize, strSwapcase],
    ...[strStrip, strLstrip, strRstrip, strStripAnsi, strReplace, strTranslate, strSort, strReverse],
    ...[strCount, strFind, strRfind, strStartswith, strEndswith],
    ...[strSplit, strSplitlines, strPartition, strRpartition],
    ...[strCenter, strLjust, strRjust, strZfill, strExpandtabs],
    ...[strEncode, strDecode, strHexEscapeEncode, strLogstashConfigNormalize, strLogtashConfigNormalize],
    ...predicates,
  ],
};
