import { once } from "node:events";
import type http from "node:http";
import type { StoreSettings } from "../../language/stores.js";
import { reserveMemory } from "../../runtime/memory.js";
import { tooLarge } from "../file.js";
import { clientFor } from "../http.js";
import type { Load, Source } from "../source.js";
import { StoreError } from "../store.js";
import { redirectedRequest, requestFor, type S3Object, type S3Request } from "./request.js";

const NOT_MODIFIED = 304;
const TEMPORARY_REDIRECTIONS = [302, 307];
const PASSING_STATUSES = [...TEMPORARY_REDIRECTIONS, 408, 429];
/** These come with a status of 400, 403 or 409, but the same request can succeed later. */
const PASSING_CODES = ["RequestTimeout", "RequestTimeTooSkewed", "OperationAborted", "SlowDown", "IncompleteBody"];
const ERROR_BODY_CHARACTERS = 4096;

/** An object, which is downloaded again only when its ETag has changed. */
export function s3Source(object: S3Object, settings: StoreSettings): Source<Buffer> {
  const { endpoint, bucket, key, credentials } = object;
  let published: string | undefined;

  const send = async (request: S3Request, load: Load) => {
    const headers = { ...request.headers, ...(published && { "If-None-Match": published }) };
    const sent = clientFor(endpoint).request({ ...request, headers, signal: load.signal, agent: false });
    // Unlike a database, an object store has no reason to pause for long.
    sent.setTimeout(settings.deadlineMilliseconds, () => sent.destroy(new Error("no answer came in time")));
    // From the answer on, a failure shows in reading it.
    sent.on("error", () => undefined);
    const [response] = (await once(sent.end(), "response")) as [http.IncomingMessage];
    load.heard();
    return response;
  };

  return {
    name: `s3://${endpoint.host}/${bucket}/${key}`,
    secrets: Object.values(credentials ?? {}),
    async load(publish, load) {
      let response = await send(requestFor(object, settings.s3), load);
      try {
        const isRedirected = TEMPORARY_REDIRECTIONS.includes(response.statusCode!);
        const redirected = isRedirected && redirectedRequest(object, settings.s3, response.headers);
        if (redirected) {
          response.destroy();
          response = await send(redirected, load);
        }
        if (response.statusCode === NOT_MODIFIED && published) return;
        if (response.statusCode !== 200) throw await failureOf(response);
        publish(await readBody(response, settings.fileBytes, load));
        published = response.headers.etag;
      } finally {
        response.destroy();
      }
    },
  };
}

/** Into one buffer of the announced length, or else into one that doubles. */
async function readBody(response: http.IncomingMessage, fileBytes: number, load: Load): Promise<Buffer> {
  const allocate = (needed: number, wanted: number) => {
    if (needed > fileBytes) throw tooLarge(fileBytes);
    load.run(() => reserveMemory(wanted, "buffers"));
    return Buffer.allocUnsafe(wanted);
  };
  const announced = Number(response.headers["content-length"] ?? 0);
  let body = allocate(announced, announced);
  let size = 0;
  for await (const chunk of response as AsyncIterable<Buffer>) {
    load.heard();
    const needed = size + chunk.length;
    if (needed > body.length) {
      const larger = allocate(needed, Math.min(needed * 2, fileBytes));
      body.copy(larger, 0, 0, size);
      body = larger;
    }
    size += chunk.copy(body, size);
  }
  return body.subarray(0, size);
}

/** Only the code is taken from the body, which can quote the access key and the signature. */
async function failureOf(response: http.IncomingMessage): Promise<Error> {
  let body = "";
  for await (const chunk of response as AsyncIterable<Buffer>) {
    if ((body += chunk.toString("latin1")).length > ERROR_BODY_CHARACTERS) break;
  }
  const status = response.statusCode!;
  const [, code = ""] = /<Code>(\w+)<\/Code>/.exec(body) ?? [];
  const [region] = /^[a-z\d-]+$/.exec(String(response.headers["x-amz-bucket-region"] ?? "")) ?? [];
  const isMisplaced = region && (status < 400 || code === "AuthorizationHeaderMalformed");
  const message =
    `the store answered HTTP ${status} ${code}`.trimEnd() + (isMisplaced ? `; the bucket is in ${region}` : "");
  const isPassing = status >= 500 || PASSING_STATUSES.includes(status) || PASSING_CODES.includes(code);
  return isPassing ? new Error(message) : new StoreError(message);
}
