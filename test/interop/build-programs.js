// Compiles the Go and Rust programs that the interop tests run. A test would otherwise do that when it starts.
import { GO_PROGRAMS, goProgram } from "./support/go-program.js";
import { buildVrlPeer } from "./support/vrl-peer.js";

for (const name of Object.keys(GO_PROGRAMS)) goProgram(name);
buildVrlPeer("dev");
