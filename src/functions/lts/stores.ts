import type { Declaration } from "../../language/declaration.js";
import { expressionMacro, resource } from "../../language/declare.js";
import { optional, unlessEmpty } from "../../language/parameter.js";
import { constant } from "../../language/plan.js";
import { text } from "../../language/types.js";
import { decodeText } from "../../resources/content.js";
import { DEFAULT_BACK_OFF, Refresher } from "../../resources/refresh.js";
import { s3Source } from "../../resources/s3/source.js";
import { converted } from "../../resources/source.js";
import { charsetNamed } from "../../values/charset.js";
import { bucket, objectKey } from "../stores/files.js";
import { configuredLocator, factsNamed, keptFacts, locateAll } from "../stores/geo.js";
import { endpoint } from "../stores/types.js";

const resObsFile = resource({
  name: "res_obs_file",
  summary: "Reads an object from OBS, or any store with the S3 API, as text.",
  details:
    "The keys are `AWS_ACCESS_KEY_ID`, `AWS_SECRET_ACCESS_KEY` and `AWS_SESSION_TOKEN` in the environment; without " +
    "them the object must be public. It is checked for a change every `stores.refresh_interval`.",
  params: { endpoint, bucket, file: objectKey },
  examples: [{ code: 'res_obs_file("obs.example.com", "tables", "teams.csv")' }],
  open({ endpoint, bucket, file: key }, context) {
    const { stores } = context;
    const { AWS_ACCESS_KEY_ID: accessKeyId, AWS_SECRET_ACCESS_KEY: secretAccessKey } = process.env;
    const sessionToken = process.env.AWS_SESSION_TOKEN || undefined;
    const credentials = accessKeyId && secretAccessKey ? { accessKeyId, secretAccessKey, sessionToken } : undefined;
    const s3 = { ...stores.s3, region: stores.s3?.region ?? (process.env.AWS_REGION || undefined) };
    const object = s3Source({ endpoint, bucket, key, credentials }, { ...stores, s3 });
    const content = converted(object, (bytes) => decodeText(bytes, charsetNamed("utf-8"), "surrogateescape"));
    return new Refresher(content, { ...DEFAULT_BACK_OFF, interval: stores.refreshMilliseconds }, context);
  },
});

const geoParse = expressionMacro({
  name: "geo_parse",
  summary: "Tells where an IP address is, from `stores.geo_database`.",
  details:
    'It gives city, province, country, isp, lat and lon, each `""` if it is not known. `keep_fields` picks among ' +
    "them, and renames with pairs. With `ip_sep` the text holds several addresses, and the result has a dict for each.",
  params: { ip: text, keep_fields: optional(keptFacts, null), ip_sep: unlessEmpty(text, null) },
  examples: [{ code: 'geo_parse(v("client"), ("country", "city"))', stores: { geoDatabase: "city.mmdb" } }],
  expand({ ip, keep_fields: kept, ip_sep: separator }, invocation) {
    const locate = configuredLocator(invocation, kept, factsNamed("city", "province", "country", "isp", "lat", "lon"));
    return invocation.folder.call(constant(locateAll), [ip, separator, locate], invocation.site);
  },
});

export const LTS_STORES: readonly Declaration[] = [resObsFile, geoParse];
