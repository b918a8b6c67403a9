import {
  constants,
  createHmac,
  createPrivateKey,
  createPublicKey,
  createSecretKey,
  type KeyObject,
  sign,
  type SigningOptions,
  timingSafeEqual,
  verify,
} from "node:crypto";
import { RuleError } from "../../../runtime/errors.js";

/** A signature algorithm of RFC 7518, 8037 or 8812. There is no `none`. */
export interface Algorithm {
  readonly name: string;
  /** The kind of key, as an error names it. */
  readonly needs: string;
  readonly fits: (key: KeyObject) => boolean;
  readonly sign: (data: Buffer, key: KeyObject) => Buffer;
  readonly verify: (data: Buffer, key: KeyObject, signature: Buffer) => boolean;
}

function hmac(name: string, digest: string): Algorithm {
  const mac = (data: Buffer, key: KeyObject) => createHmac(digest, key).update(data).digest();
  return {
    name,
    needs: "a shared secret, not an asymmetric key or a certificate",
    fits: (key) => key.type === "secret",
    sign: mac,
    verify(data, key, signature) {
      const expected = mac(data, key);
      return expected.length === signature.length && timingSafeEqual(expected, signature);
    },
  };
}

function asymmetric(
  kind: Pick<Algorithm, "name" | "needs" | "fits">,
  digest: string | null,
  options?: SigningOptions,
): Algorithm {
  return {
    ...kind,
    sign: (data, key) => sign(digest, data, { key, ...options }),
    verify: (data, key, signature) => verify(digest, data, { key, ...options }, signature),
  };
}

function rsa(name: string, digest: string, options?: SigningOptions): Algorithm {
  return asymmetric(
    { name, needs: "an RSA key in PEM", fits: (key) => key.asymmetricKeyType === "rsa" },
    digest,
    options,
  );
}

function ecdsa(name: string, digest: string, curve: string): Algorithm {
  const fits = (key: KeyObject) => key.asymmetricKeyDetails?.namedCurve === curve;
  return asymmetric({ name, needs: `a ${curve} key in PEM`, fits }, digest, { dsaEncoding: "ieee-p1363" });
}

const PSS = { padding: constants.RSA_PKCS1_PSS_PADDING, saltLength: constants.RSA_PSS_SALTLEN_DIGEST };
const isEdwards = (key: KeyObject) => key.asymmetricKeyType === "ed25519" || key.asymmetricKeyType === "ed448";

export const ALGORITHMS: readonly Algorithm[] = [
  hmac("HS256", "sha256"),
  hmac("HS384", "sha384"),
  hmac("HS512", "sha512"),
  ecdsa("ES256", "sha256", "prime256v1"),
  ecdsa("ES256K", "sha256", "secp256k1"),
  ecdsa("ES384", "sha384", "secp384r1"),
  ecdsa("ES512", "sha512", "secp521r1"),
  rsa("RS256", "sha256"),
  rsa("RS384", "sha384"),
  rsa("RS512", "sha512"),
  rsa("PS256", "sha256", PSS),
  rsa("PS384", "sha384", PSS),
  rsa("PS512", "sha512", PSS),
  asymmetric({ name: "EdDSA", needs: "an Ed25519 or Ed448 key in PEM", fits: isEdwards }, null),
];

const PEM = /-----BEGIN [A-Z\d ]+-----/;
const SSH_KEY_OR_JWK = /^\s*(?:ssh-(?:rsa|dss|ed25519)|ecdsa-sha2-|---- BEGIN SSH2)|"kty"\s*:/;
const DER_SEQUENCE = 0x30;

/**
 * The key itself decides whether it is a shared secret. Were that left to a token's `alg`, anyone could forge a token
 * by using a public key as the secret of an HMAC.
 */
export function parseKey(material: Buffer, use: "private" | "public"): KeyObject {
  if (material.length === 0) throw new RuleError("the key is empty");
  const text = material.toString("latin1");
  if (SSH_KEY_OR_JWK.test(text) || isDerPublicKey(material))
    throw new RuleError("the key is in OpenSSH, JWK or DER form", "give an asymmetric key in PEM");
  if (!PEM.test(text)) return createSecretKey(material);
  try {
    return use === "private" ? createPrivateKey(material) : createPublicKey(material);
  } catch {
    throw new RuleError(`the PEM text holds no ${use} key that can be read without a password`);
  }
}

export function checkKey(algorithm: Algorithm, key: KeyObject): void {
  if (!algorithm.fits(key)) throw new RuleError(`${algorithm.name} needs ${algorithm.needs}`);
}

function isDerPublicKey(key: Buffer): boolean {
  if (key[0] !== DER_SEQUENCE) return false;
  return (["spki", "pkcs1"] as const).some((type) => {
    try {
      return Boolean(createPublicKey({ key, format: "der", type }));
    } catch {
      return false;
    }
  });
}
