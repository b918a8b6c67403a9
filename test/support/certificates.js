import { generateKeyPairSync, sign, X509Certificate } from "node:crypto";

// Node reads certificates but makes none, so the little DER that one needs is written here (RFC 5280).

function der(tag, ...parts) {
  const content = Buffer.concat(parts.map((part) => Buffer.from(part)));
  const { length } = content;
  const size = length < 0x80 ? [length] : length < 0x100 ? [0x81, length] : [0x82, length >> 8, length & 0xff];
  return Buffer.concat([Buffer.of(tag, ...size), content]);
}

const sequence = (...parts) => der(0x30, ...parts);
const identifier = (hex) => der(0x06, Buffer.from(hex, "hex"));
const extension = (hex, value) => sequence(identifier(hex), der(0x04, value));
const commonName = (name) => sequence(der(0x31, sequence(identifier("550403"), der(0x0c, name))));

const ECDSA_WITH_SHA256 = sequence(identifier("2a8648ce3d040302"));
const VALIDITY = sequence(der(0x17, "200101000000Z"), der(0x18, "21000101000000Z"));
const IS_AUTHORITY = extension("551d13", sequence(der(0x01, [0xff])));
const isLoopback = (host) => extension("551d11", sequence(der(0x82, host), der(0x87, [127, 0, 0, 1])));

function issue(name, use, issuer) {
  const { publicKey, privateKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });
  const body = sequence(
    der(0xa0, der(0x02, [2])),
    der(0x02, [1], name),
    ECDSA_WITH_SHA256,
    commonName(issuer?.name ?? name),
    VALIDITY,
    commonName(name),
    publicKey.export({ type: "spki", format: "der" }),
    der(0xa3, sequence(use)),
  );
  const signature = der(0x03, [0], sign("sha256", body, issuer?.key ?? privateKey));
  const cert = new X509Certificate(sequence(body, ECDSA_WITH_SHA256, signature)).toString();
  return { name, cert, key: privateKey.export({ type: "pkcs8", format: "pem" }) };
}

/** In PEM: a new authority `ca`, and a `cert` and `key` that it signed for loopback, good for a server or a client. */
export function makeIdentity(name, host = "localhost") {
  const authority = issue(`${name} authority`, IS_AUTHORITY);
  const { cert, key } = issue(name, isLoopback(host), authority);
  return { ca: authority.cert, cert, key };
}
