import { X509Certificate } from "node:crypto";
import { createSecureContext } from "node:tls";
import type { Tls } from "../transport/transport.js";
import { boolean, fileBytes, filledText } from "./scalars.js";
import { type Place, section, shaped } from "./setting.js";

const TLS_KEYS = { cert_file: fileBytes, key_file: fileBytes, ca_file: fileBytes };

export const listenerTls = section(TLS_KEYS, (tls) =>
  usable({ cert: tls.required("cert_file"), key: tls.required("key_file"), ca: tls.values.ca_file }, tls.place),
);

const clientTlsFiles = section({ ...TLS_KEYS, server_name: filledText }, (tls) => {
  const isMutual = tls.given("cert_file") || tls.given("key_file");
  const identity = isMutual ? { cert: tls.required("cert_file"), key: tls.required("key_file") } : {};
  return usable({ ...identity, ca: tls.values.ca_file, serverName: tls.values.server_name }, tls.place);
});

/** `true` trusts the system's roots. */
export const clientTls = shaped<Tls>({ kind: "either", options: [boolean, clientTlsFiles] }, (node, place) =>
  node.kind === "scalar" ? (boolean(node, place) ? {} : undefined) : clientTlsFiles(node, place),
);

/** A certificate that is half rotated must be found out here, while the old one still serves. */
function usable(tls: Tls, place: Place): Tls | undefined {
  const check = (at: Place, complaint: string, load: () => unknown) => {
    try {
      load();
    } catch (error) {
      at.report(`${complaint} (${(error as NodeJS.ErrnoException).code})`);
    }
  };
  const { cert, key, ca } = tls;
  if (cert && key)
    check(place, "needs a PEM certificate and its own, unencrypted key", () => createSecureContext({ cert, key }));
  if (ca) check(place.of("ca_file"), "holds no certificate", () => new X509Certificate(ca));
  return tls;
}
