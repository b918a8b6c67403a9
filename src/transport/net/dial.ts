import net, { type LookupFunction, type Socket } from "node:net";
import tls from "node:tls";
import type { NextHopOptions, Route } from "../transport.js";
import { parseAddress } from "./address.js";
import { clientTls } from "./security.js";

export function dial({ address, tls: security, route }: NextHopOptions, ALPNProtocols?: string[]): Socket {
  const where = parseAddress(address);
  // With `autoSelectFamily`, Node tries one address after another, whatever their families.
  const options = { ...where, ...(route && { lookup: lookupOf(route), autoSelectFamily: true }) };
  const socket = security
    ? tls.connect({ ...options, ...clientTls(security, where), ALPNProtocols })
    : net.connect(options);
  if (route) socket.once("connect", () => socket.remoteAddress && route.onConnect(socket.remoteAddress));
  return socket.setNoDelay();
}

function lookupOf(route: Route): LookupFunction {
  return (_host, _options, answer) => {
    route.addresses().then(
      (addresses) => answer(null, addresses),
      (error: Error) => answer(error, []),
    );
  };
}
