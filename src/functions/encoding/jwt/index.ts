import { expression } from "../../../language/declare.js";
import { optional, perRecord } from "../../../language/parameter.js";
import { choiceOf, dict, numeric, oneOrList, text } from "../../../language/types.js";
import { type Dict, Float } from "../../../values/value.js";
import { textOrBytes, toBuffer } from "../parameters.js";
import { ALGORITHMS } from "./algorithms.js";
import { checkAudience, checkClaims, checkIssuer, type Policy, TIME_CLAIMS, withUnixTimes } from "./claims.js";
import { parseToken, signatureVerifier, tokenSigner } from "./token.js";

const TOKEN = "eyJ0eXAiOiJKV1QiLCJhbGciOiJIUzI1NiJ9.eyJzdWIiOiJhZGEifQ.7CetiF3wgSIcokg5aPCAlssAx7yDEIbVnFznjZhRL6g";
const CHECKED_CLAIMS = [...TIME_CLAIMS, "iss", "aud"];

const algorithm = choiceOf(Object.fromEntries(ALGORITHMS.map((each) => [each.name, each])));

const names = oneOrList(text);

export const jwtEncoding = expression({
  name: "jwt_encoding",
  summary: "A signed JSON Web Token.",
  details:
    "The key is a shared secret for `HS*`, else a private key in PEM. An `alg` in `headers` replaces `algorithms`.",
  params: {
    payload: perRecord(dict),
    key: textOrBytes,
    algorithms: optional(algorithm, "HS256"),
    headers: optional(dict, null),
  },
  returns: "text",
  examples: [{ code: 'jwt_encoding({"sub": "ada"}, "${secret}")', params: { secret: "swordfish" }, gives: TOKEN }],
  prepare({ key, algorithms, headers }, context) {
    const named = headers?.get("alg");
    const sign = tokenSigner(named ? algorithm.convert(named, context) : algorithms, toBuffer(key), headers);
    return ({ payload }) => sign(withUnixTimes(payload));
  },
});

export const jwtDecoding = expression({
  name: "jwt_decoding",
  summary: "The claims of a JSON Web Token. A token that does not pass the checks fails the record.",
  details:
    "`options` takes `require` (a list of claims), `verify_signature`, and `verify_` with `aud`, `exp`, `iat`, `iss` or `nbf`. " +
    "All checks are on, unless `verify_signature` is false: then all are off but those named. `leeway` is in seconds.",
  params: {
    jwt_payload: perRecord(text),
    key: optional(textOrBytes, ""),
    algorithms: optional(oneOrList(algorithm), null),
    options: optional(dict, null),
    audience: perRecord(optional(names, null)),
    issuer: perRecord(optional(names, null)),
    leeway: optional(numeric, 0),
  },
  examples: [
    { code: 'jwt_decoding(v("token"), "swordfish", "HS256")', record: { token: TOKEN }, gives: '{"sub": "ada"}' },
    {
      code: 'jwt_decoding(v("token"), options={"verify_signature": False})',
      record: { token: TOKEN },
      gives: '{"sub": "ada"}',
    },
  ],
  isVolatile: true,
  prepare({ key, algorithms, options, leeway }, context) {
    const given: Dict = options ?? new Map<string, never>();
    const isOn = (option: string, byDefault: boolean) =>
      given.has(option) ? context.dialect.isTrue(given.get(option)!) : byDefault;
    const isSigned = isOn("verify_signature", true);
    const verify = isSigned ? signatureVerifier(toBuffer(key), algorithms) : undefined;
    const policy: Policy = {
      required: names.convert(given.get("require") ?? [], context),
      verified: new Set(CHECKED_CLAIMS.filter((claim) => isOn(`verify_${claim}`, isSigned))),
      leeway: leeway instanceof Float ? leeway.value : Number(leeway),
    };
    return ({ jwt_payload, audience, issuer }) => {
      const token = parseToken(jwt_payload);
      verify?.(token);
      checkClaims(token.claims, policy, context.now() / 1000);
      if (issuer && policy.verified.has("iss")) checkIssuer(token.claims, issuer);
      if (policy.verified.has("aud")) checkAudience(token.claims, audience);
      return token.claims;
    };
  },
});
