import { spawnSidecar } from "../support/sidecar.js";
import { otlpRequest, startNextHop } from "./round-trip.js";

/**
 * A sidecar with a listener and a next hop for each entry of `tenants`, which holds the listener's further keys. It
 * resolves once the sidecar listens.
 */
export async function startTenants(t, tenants, keys = {}, options = {}) {
  const hops = await Promise.all(Object.keys(tenants).map(() => startNextHop(t)));
  const listeners = Object.entries(tenants).map(([name, own], index) => ({ name, ...hops[index].listener, ...own }));
  const config = { ...keys, listeners };
  const sidecar = spawnSidecar(t, config, options);
  await sidecar.logged("listening");
  const tenantAt = (index) => {
    const hop = hops[index];
    const send = async (records = [{ a: "1" }], { headers, encode = (text) => text } = {}) => {
      const response = await fetch(`http://${sidecar.addresses[index]}/v1/logs`, {
        method: "POST",
        headers: { "content-type": "application/json", ...headers },
        body: encode(otlpRequest(records)),
      });
      await response.arrayBuffer();
      return response.status;
    };
    /** What one record becomes, or else the status. */
    const through = async (record = { a: "1" }) => {
      const status = await send([record]);
      return status === 200 ? hop.records.at(-1) : status;
    };
    return { hop, send, through, listener: listeners[index] };
  };
  return { sidecar, config, ...Object.fromEntries(Object.keys(tenants).map((name, index) => [name, tenantAt(index)])) };
}
