import { once } from "node:events";
import type http from "node:http";
import type * as Aws4 from "aws4";
import type { StoreSettings } from "../language/stores.js";
import { lazyPackage } from "../runtime/lazy.js";
import { tooLarge } from "./file.js";
import { clientFor } from "./http.js";
import type { Source } from "./refresh.js";
import { StoreError } from "./store.js";

// One signed GET needs no SDK, and an SDK without keys would ask the cloud's metadata service for some.
const aws4 = lazyPackage<typeof Aws4>("aws4");

/** These want the bucket in the host's name. MinIO and its like want it in the path. */
const CLOUDS = /\.(aliyuncs\.com|myhuaweicloud\.(com|eu)|amazonaws\.com(\.cn)?)$/;
const REGION = /^(?:s3\.)?(?:oss-|obs\.|s3[.-])([a-z]+-[a-z\d-]+?)(?:-internal)?\./;
const NOT_MODIFIED = 304;
const PASSING_STATUSES = [408, 429];

export interface S3Object {
  readonly endpoint: URL;
  readonly bucket: string;
  readonly key: string;
  /** Undefined for a public object. */
  readonly credentials: { accessKeyId: string; secretAccessKey: string; sessionToken?: string } | undefined;
}

/** An object, which is downloaded again only when its ETag has changed. */
export function s3Source(object: S3Object, settings: StoreSettings): Source<Buffer> {
  const { endpoint, bucket, key, credentials } = object;
  let published: string | undefined;
  return {
    name: `s3://${endpoint.host}/${bucket}/${key}`,
    secrets: Object.values(credentials ?? {}),
    async load(publish, signal) {
      const options = requestFor(object, settings.s3);
      if (published) options.headers["If-None-Match"] = published;
      const sent = clientFor(endpoint)
        .request({ ...options, signal, agent: false })
        .end();
      sent.setTimeout(settings.deadlineMilliseconds, () => sent.destroy(new Error("no answer came in time")));
      // From the answer on, a failure shows in reading it.
      sent.on("error", () => undefined);
      const [response] = (await once(sent, "response")) as [http.IncomingMessage];
      const body = await readBody(response, settings.fileBytes);
      if (response.statusCode === NOT_MODIFIED && published) return;
      if (response.statusCode !== 200) throw failure(response.statusCode!, body);
      publish(body);
      published = response.headers.etag;
    },
  };
}

export function requestFor({ endpoint, bucket, key, credentials }: S3Object, s3: StoreSettings["s3"] = {}) {
  const { pathStyle = !CLOUDS.test(endpoint.hostname), region = REGION.exec(endpoint.hostname)?.[1] } = s3;
  const prefix = pathStyle ? "" : `${bucket}.`;
  const path = `/${pathStyle ? `${bucket}/` : ""}${key.split("/").map(escapeSegment).join("/")}`;
  const headers: http.OutgoingHttpHeaders = { Host: prefix + endpoint.host };
  const unsigned = { service: "s3", region: region ?? "us-east-1", path, headers };
  return {
    hostname: prefix + endpoint.hostname.replace(/^\[|\]$/g, ""),
    port: endpoint.port,
    path,
    headers: credentials ? (aws4().sign(unsigned, credentials).headers as typeof headers) : headers,
  };
}

function escapeSegment(segment: string): string {
  return encodeURIComponent(segment).replace(/[!'()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`);
}

async function readBody(response: http.IncomingMessage, fileBytes: number): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of response as AsyncIterable<Buffer>) {
    if ((size += chunk.length) > fileBytes) throw tooLarge(fileBytes);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks, size);
}

/** Only the code is taken from the body, which can quote the access key and the signature. */
function failure(status: number, body: Buffer): Error {
  const [, code = ""] = /<Code>(\w+)<\/Code>/.exec(body.toString("latin1")) ?? [];
  const message = `the store answered HTTP ${status} ${code}`.trimEnd();
  return status >= 500 || PASSING_STATUSES.includes(status) ? new Error(message) : new StoreError(message);
}
