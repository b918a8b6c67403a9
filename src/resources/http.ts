import type * as Http from "node:http";
import { lazyPackage } from "../runtime/lazy.js";

type Client = Pick<typeof Http, "Agent" | "request">;

// Loading them takes longer than many a whole run.
const http = lazyPackage<Client>("node:http");
const https = lazyPackage<Client>("node:https");

export function clientFor(endpoint: URL): Client {
  return endpoint.protocol === "https:" ? https() : http();
}
