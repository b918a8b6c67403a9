import { RuleError } from "../../../runtime/errors.js";
import { parseInteger } from "../../../values/numbers.js";
import { DateTime } from "../../../values/time/datetime.js";
import { UTC } from "../../../values/time/zone.js";
import { isTrue } from "../../../values/truth.js";
import { type Dict, Float, isInt } from "../../../values/value.js";

export const TIME_CLAIMS = ["iat", "nbf", "exp"];

/** What a token's claims are held to. */
export interface Policy {
  readonly required: readonly string[];
  /** Which of `iat`, `nbf`, `exp`, `iss` and `aud` are checked. */
  readonly verified: ReadonlySet<string>;
  /** Seconds by which clocks may differ. */
  readonly leeway: number;
}

/** The required claims and the times, as PyJWT checks them. `now` is in seconds. */
export function checkClaims(claims: Dict, { required, verified, leeway }: Policy, now: number): void {
  for (const name of required) if ((claims.get(name) ?? null) === null) throw missing(name);
  for (const name of ["iat", "nbf"]) {
    if (verified.has(name) && claims.has(name) && secondsOf(claims, name) > now + leeway)
      throw new RuleError(`the token is not valid yet (${name})`);
  }
  if (verified.has("exp") && claims.has("exp") && secondsOf(claims, "exp") <= now - leeway)
    throw new RuleError("the token has expired", 'to read old tokens, pass options={"verify_exp": False}');
}

/** A datetime as `iat`, `nbf` or `exp` becomes Unix seconds. As in PyJWT, one without a zone counts as UTC. */
export function withUnixTimes(claims: Dict): Dict {
  let converted = claims;
  for (const name of TIME_CLAIMS) {
    const claim = claims.get(name);
    if (claim instanceof DateTime) converted = new Map(converted).set(name, claim.instant(UTC));
  }
  return converted;
}

function secondsOf(claims: Dict, name: string): number {
  const claim = claims.get(name)!;
  const seconds = typeof claim === "string" ? (parseInteger(claim) ?? null) : claim;
  if (isInt(seconds) || typeof seconds === "boolean") return Number(seconds);
  if (seconds instanceof Float && Number.isFinite(seconds.value)) return Math.trunc(seconds.value);
  throw new RuleError(`the token's claim ${name} is not an integer`);
}

export function checkIssuer(claims: Dict, issuers: readonly string[]): void {
  const issuer = claims.get("iss");
  if (issuer === undefined) throw missing("iss");
  if (typeof issuer !== "string" || !issuers.includes(issuer)) throw new RuleError("the token is from another issuer");
}

export function checkAudience(claims: Dict, audiences: readonly string[] | null): void {
  const claim = claims.get("aud") ?? null;
  const isPresent = typeof claim === "string" ? claim !== "" : isTrue(claim);
  if (!audiences) {
    if (!isPresent) return;
    throw new RuleError("the token names an audience", 'pass audience=, or options={"verify_aud": False}');
  }
  if (!isPresent) throw missing("aud");
  const named = Array.isArray(claim) ? claim : [claim];
  if (named.some((audience) => typeof audience !== "string")) throw new RuleError("the token's claim aud is not text");
  if (!audiences.some((audience) => named.includes(audience))) throw new RuleError("the token is for another audience");
}

function missing(name: string): RuleError {
  return new RuleError(`the token lacks the claim ${name}`);
}
