import type http from "node:http";
import type * as Aws4 from "aws4";
import type { StoreSettings } from "../../language/stores.js";
import { lazyPackage } from "../../runtime/lazy.js";

// One signed GET needs no SDK, and an SDK without keys would ask the cloud's metadata service for some.
const aws4 = lazyPackage<typeof Aws4>("aws4");

/** These want the bucket in the host's name. MinIO and its like want it in the path. */
const CLOUD = /\.(aliyuncs\.com|myhuaweicloud\.(com|eu)|amazonaws\.com(\.cn)?)$/;
/** A region's name stands among labels such as `s3-fips`, `dualstack` and `vpce-…`, or after `s3-` in old names. */
const AWS_REGION =
  /(?:^|\.)s3(?:-fips)?[.-](?:dualstack\.)?((?!external)[a-z]+(?:-[a-z]+)+-\d+)\.(?:vpce\.)?amazonaws\./;
const OSS_DUAL_STACK_REGION = /^([a-z]+-[a-z\d-]+)\.oss\.aliyuncs\./;
const REGION = /^(?:s3\.)?(?:oss-|obs\.|s3[.-])(?!accelerate|external)([a-z]+-[a-z\d-]+?)(?:-internal)?\./;

export interface S3Object {
  readonly endpoint: URL;
  readonly bucket: string;
  readonly key: string;
  /** Undefined for a public object. */
  readonly credentials: { accessKeyId: string; secretAccessKey: string; sessionToken?: string } | undefined;
}

export interface S3Request {
  readonly hostname: string;
  readonly port: string;
  readonly path: string;
  readonly headers: http.OutgoingHttpHeaders;
}

export function requestFor(object: S3Object, s3: StoreSettings["s3"] = {}): S3Request {
  const { endpoint, bucket, key } = object;
  const { pathStyle = needsPathStyle(object), region = regionOf(endpoint.hostname) } = s3;
  const prefix = pathStyle ? "" : `${bucket}.`;
  const path = `/${pathStyle ? `${bucket}/` : ""}${key.split("/").map(escapeSegment).join("/")}`;
  return signed(prefix, endpoint, path, region, object);
}

/**
 * The request to send after a temporary redirection, which AWS gives for a day after a bucket is made. Undefined where
 * it leads away from the endpoint's host or cloud, or from TLS: the request shows the key's id and the session's token.
 */
export function redirectedRequest(object: S3Object, s3: StoreSettings["s3"], headers: http.IncomingHttpHeaders) {
  const { endpoint } = object;
  if (!URL.canParse(headers.location ?? "")) return undefined;
  const target = new URL(headers.location!);
  const ownerOf = ({ protocol, hostname }: URL) => protocol + (CLOUD.exec(hostname)?.[0] ?? hostname);
  if (ownerOf(target) !== ownerOf(endpoint)) return undefined;
  const told = headers["x-amz-bucket-region"] as string | undefined;
  const region = told ?? regionOf(target.hostname) ?? s3?.region ?? regionOf(endpoint.hostname);
  return signed("", target, target.pathname + target.search, region, object);
}

function signed(prefix: string, url: URL, path: string, region = "us-east-1", { credentials }: S3Object): S3Request {
  const headers: http.OutgoingHttpHeaders = { Host: prefix + url.host };
  return {
    hostname: prefix + url.hostname.replace(/^\[|\]$/g, ""),
    port: url.port,
    path,
    headers: credentials ? aws4().sign({ service: "s3", region, path, headers }, credentials).headers! : headers,
  };
}

/** A cloud's certificate covers one label before the endpoint's name, and a host's name has no capitals or `_`. */
function needsPathStyle({ endpoint, bucket }: S3Object): boolean {
  const unfit = endpoint.protocol === "https:" ? /[^a-z\d-]/ : /[^a-z\d.-]/;
  return !CLOUD.test(endpoint.hostname) || unfit.test(bucket);
}

function regionOf(host: string): string | undefined {
  return (AWS_REGION.exec(host) ?? OSS_DUAL_STACK_REGION.exec(host) ?? REGION.exec(host))?.[1];
}

function escapeSegment(segment: string): string {
  return encodeURIComponent(segment).replace(/[!'()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`);
}
