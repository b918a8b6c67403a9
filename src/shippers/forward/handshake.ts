import { createHash, randomBytes } from "node:crypto";
import { hostname } from "node:os";
import { toTextOrNull } from "../../values/text.js";
import { encodeUtf8 } from "../../values/utf8.js";
import { isDict, type Value } from "../../values/value.js";
import { isSameSecret } from "../../transport/net/security.js";
import type { Connection } from "./connection.js";

/** Fluentd refuses a peer with its own host name, which is what a sidecar in its pod would have. */
const OWN_NAME = `loglathe.${hostname()}`;

/** The server's side of the shared-key handshake. Gives whether the client has the key. */
export async function challenge(connection: Connection, key: string): Promise<boolean> {
  const nonce = randomText();
  connection.send(["HELO", new Map<string, Value>(Object.entries({ nonce, auth: "", keepalive: true }))]);
  const [kind, name, salt, proof] = textsOf(await connection.receive());
  const hasKey = kind === "PING" && isSameSecret(proof ?? "", digest(salt, name, nonce, key));
  connection.send(
    hasKey
      ? ["PONG", true, "", OWN_NAME, digest(salt, OWN_NAME, nonce, key)]
      : ["PONG", false, "shared_key mismatch", "", ""],
  );
  return hasKey;
}

/** The client's side. Throws where either side lacks the key. */
export async function prove(connection: Connection, key: string): Promise<void> {
  const hello = await connection.receive();
  const options = Array.isArray(hello) && hello[0] === "HELO" ? hello[1] : undefined;
  if (!isDict(options)) throw new Error("it did not ask for the shared key");
  const nonce = toTextOrNull(options.get("nonce") ?? null) ?? "";
  const salt = randomText();
  connection.send(["PING", OWN_NAME, salt, digest(salt, OWN_NAME, nonce, key), "", ""]);
  const [kind, isAccepted, , name, proof] = textsOf(await connection.receive());
  if (kind !== "PONG" || isAccepted !== "true") throw new Error("it refused the shared key");
  if (!isSameSecret(proof ?? "", digest(salt, name, nonce, key))) throw new Error("it does not have the shared key");
}

function digest(...parts: (string | undefined)[]): string {
  return parts.reduce((hash, part = "") => hash.update(encodeUtf8(part)), createHash("sha512")).digest("hex");
}

function textsOf(value: Value): string[] {
  return Array.isArray(value) ? value.map((item) => toTextOrNull(item) ?? "") : [];
}

function randomText(): string {
  return randomBytes(8).toString("hex");
}
