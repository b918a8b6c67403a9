import type { Server } from "@grpc/grpc-js";
import { ReflectionService } from "@grpc/reflection";
import { HealthImplementation, protoPath as HEALTH_PROTO } from "grpc-health-check";
import { loadDefinitions } from "./definitions.js";

/** gRPC's health and reflection services, for a server whose own are in `protoFiles` and have the methods `paths`. */
export class StandardServices {
  private readonly health = new HealthImplementation();
  private readonly reflection: ReflectionService;
  private readonly serviceNames: string[];

  constructor(protoFiles: readonly string[], paths: readonly string[]) {
    this.reflection = new ReflectionService({ ...loadDefinitions(...protoFiles), ...loadDefinitions(HEALTH_PROTO) });
    this.serviceNames = ["", ...paths.map((path) => path.split("/")[1]!)];
    this.setServing(false);
  }

  setServing(isServing: boolean): void {
    for (const name of this.serviceNames) this.health.setStatus(name, isServing ? "SERVING" : "NOT_SERVING");
  }

  addTo(server: Pick<Server, "addService">): void {
    this.health.addToServer(server);
    this.reflection.addToServer(server);
  }
}
