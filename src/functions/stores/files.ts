import type { Resource } from "../../language/cells.js";
import type { Context } from "../../language/context.js";
import { resource } from "../../language/declare.js";
import { type Arguments, optional, unlessEmpty } from "../../language/parameter.js";
import { choiceOf, fromText, oneOf, text } from "../../language/types.js";
import { decodeText, gunzip } from "../../resources/content.js";
import { fileSource } from "../../resources/file.js";
import { Refresher } from "../../resources/refresh.js";
import { s3Source } from "../../resources/s3/source.js";
import { converted, type Source } from "../../resources/source.js";
import { ERROR_HANDLERS, type ErrorHandler } from "../../values/charset.js";
import { excerpt, RuleError } from "../../runtime/errors.js";
import { BACK_OFF, charset, endpoint, scheduleOf, seconds, secret } from "./types.js";

export const bucket = fromText("bucket", (name) => {
  if (/^\w[\w.-]*$/.test(name)) return name;
  throw new RuleError(`${excerpt(name)} is not the name of a bucket`);
});

export const objectKey = fromText("path", (key) => {
  if (key === "" || key.startsWith("/")) throw new RuleError("expected the path of an object, without a leading /");
  return key.toWellFormed();
});

function contentParameters(onBadBytes: ErrorHandler) {
  return {
    format: optional(choiceOf({ text: "text", binary: "binary", Text: "text", Binary: "binary" }), "text"),
    change_detect_interval: optional(seconds, 0),
    ...BACK_OFF,
    encoding: optional(charset, "utf8"),
    error: optional(oneOf(...ERROR_HANDLERS), onBadBytes),
    decompress: optional(oneOf("gzip"), null),
  };
}

function follow(
  file: Source<Buffer>,
  args: Arguments<ReturnType<typeof contentParameters>>,
  context: Context,
): Resource {
  const content = converted(file, (stored) => {
    const bytes = args.decompress ? gunzip(stored, context.stores.fileBytes) : stored;
    return args.format === "binary" ? bytes : decodeText(bytes, args.encoding, args.error);
  });
  return new Refresher(content, scheduleOf(args.change_detect_interval, args), context);
}

export const resFile = resource({
  name: "res_file",
  summary: "Reads a local or mounted file, as text or bytes.",
  details:
    "loglathe's own. A relative path is relative to the rules file. The file is checked for a change every " +
    "`change_detect_interval` seconds, or with 0 read once. UTF-16 and a byte-order mark are recognised.",
  params: { file: text, ...contentParameters("strict") },
  examples: [{ code: 'tab_parse_csv(res_file("teams.csv", change_detect_interval=30))' }],
  isLocalFile: true,
  open: (args, context) => follow(fileSource(args.file, context.stores), args, context),
});

export const resOssFile = resource({
  name: "res_oss_file",
  summary: "Reads an object from OSS, or any store with the S3 API, as text or bytes.",
  details:
    "A public object needs no keys. Every `change_detect_interval` seconds it is downloaded again if its ETag has " +
    "changed; with 0 it is read once.",
  params: {
    endpoint,
    ak_id: unlessEmpty(secret, null),
    ak_key: unlessEmpty(secret, null),
    bucket,
    file: objectKey,
    ...contentParameters("ignore"),
  },
  examples: [
    {
      code: 'res_oss_file("s3.example.com", "${id}", "${key}", "tables", "teams.csv.gz", decompress="gzip")',
      params: { id: "…", key: "…" },
    },
  ],
  open({ endpoint, ak_id: accessKeyId, ak_key: secretAccessKey, bucket, file: key, ...args }, context) {
    if (!accessKeyId !== !secretAccessKey) throw new RuleError("give both ak_id and ak_key, or neither");
    const credentials = accessKeyId && secretAccessKey ? { accessKeyId, secretAccessKey } : undefined;
    return follow(s3Source({ endpoint, bucket, key, credentials }, context.stores), args, context);
  },
});
