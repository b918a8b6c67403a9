import { messageOf, RuleError } from "../../../runtime/errors.js";
import { COMPACT, formatJson } from "../../../values/json/format.js";
import { tryParseJson } from "../../../values/json/parse.js";
import { decodeUtf8 } from "../../../values/utf8.js";
import { type Dict, type DictKey, isDict, type Value } from "../../../values/value.js";
import { type Algorithm, checkKey, parseKey } from "./algorithms.js";

/** A token is a credential, so no error quotes any part of it. */
export interface Token {
  readonly header: Dict;
  readonly claims: Dict;
  readonly signedText: string;
  readonly signature: string;
}

const COMPACT_FORM = /^(([\w-]+)={0,2}\.([\w-]+)={0,2})\.([\w-]*)={0,2}$/;
const NON_ASCII = /[\x7f-\uffff]/g;

export function tokenSigner(
  algorithm: Algorithm,
  keyMaterial: Buffer,
  extraHeaders: Dict | null,
): (claims: Dict) => string {
  const key = parseKey(keyMaterial, "private");
  checkKey(algorithm, key);
  const header = new Map<DictKey, Value>([["typ", "JWT"], ["alg", null], ...(extraHeaders ?? [])]).set(
    "alg",
    algorithm.name,
  );
  if (!header.get("typ")) header.delete("typ");
  if (header.get("b64") === true) header.delete("b64");
  checkHeader(header);
  const encodedHeader = encodeSegment(header);
  return (claims) => {
    const signedText = `${encodedHeader}.${encodeSegment(claims)}`;
    try {
      return `${signedText}.${algorithm.sign(Buffer.from(signedText), key).toString("base64url")}`;
    } catch (error) {
      throw new RuleError(`the key cannot sign with ${algorithm.name} (${messageOf(error)})`);
    }
  };
}

export function parseToken(text: string): Token {
  const parts = COMPACT_FORM.exec(text);
  if (!parts) throw new RuleError("the token is not three base64url parts joined by dots");
  const header = decodeSegment(parts[2]!, "header");
  checkHeader(header);
  if (header.has("crit")) throw new RuleError("the token's header demands an extension (crit)");
  return { header, claims: decodeSegment(parts[3]!, "payload"), signedText: parts[1]!, signature: parts[4]! };
}

export function signatureVerifier(keyMaterial: Buffer, allowed: readonly Algorithm[] | null): (token: Token) => void {
  if (!allowed?.length)
    throw new RuleError(
      "checking a signature needs algorithms",
      'name them, or pass options={"verify_signature": False}',
    );
  const key = parseKey(keyMaterial, "public");
  if (!allowed.some(({ fits }) => fits(key))) checkKey(allowed[0]!, key);
  return ({ header, signedText, signature }) => {
    const algorithm = allowed.find(({ name }) => name === header.get("alg"));
    if (!algorithm) throw new RuleError(`the token's algorithm is not ${allowed.map(({ name }) => name).join(" or ")}`);
    checkKey(algorithm, key);
    const bytes = Buffer.from(signature, "base64url");
    // The last digit has spare bits: without the first test, several spellings of one token would pass.
    if (bytes.toString("base64url") !== signature || !algorithm.verify(Buffer.from(signedText), key, bytes))
      throw new RuleError("the token's signature does not match");
  };
}

function checkHeader(header: Dict): void {
  if (header.has("kid") && typeof header.get("kid") !== "string") throw new RuleError("the header kid must be text");
  if (header.get("b64") === false) throw new RuleError("a detached payload (the header b64) is not supported");
}

/** In ASCII, as Python's `json.dumps` writes it. */
function encodeSegment(members: Dict): string {
  return Buffer.from(formatJson(members, COMPACT).replace(NON_ASCII, escapeUnit)).toString("base64url");
}

function escapeUnit(unit: string): string {
  return `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

function decodeSegment(segment: string, name: string): Dict {
  const members = tryParseJson(decodeUtf8(Buffer.from(segment, "base64url")));
  if (!isDict(members)) throw new RuleError(`the token's ${name} is not a JSON object`);
  return members;
}
