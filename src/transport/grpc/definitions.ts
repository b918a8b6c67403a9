import { fileURLToPath } from "node:url";
import { loadSync, type PackageDefinition, type ServiceDefinition } from "@grpc/proto-loader";

export const PROTO_DIRECTORY = fileURLToPath(new URL("../../../proto", import.meta.url));

/** The services and small messages of files in proto/. Batches never go through these decoders. */
export function loadDefinitions(...files: string[]): PackageDefinition {
  return loadSync(files, { includeDirs: [PROTO_DIRECTORY], keepCase: true, longs: Number, oneofs: true });
}

export function methodOf(definitions: PackageDefinition, service: string, method: string): ServiceDefinition[string] {
  return (definitions[service] as ServiceDefinition)[method]!;
}
