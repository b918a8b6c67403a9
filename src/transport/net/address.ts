export type SocketAddress = { readonly path: string } | { readonly host: string; readonly port: number };

/** Reads `host:port`, `[v6]:port`, `unix:PATH` or `unix://PATH`. */
export function parseAddress(address: string): SocketAddress {
  const unix = /^unix:(?:\/\/)?(.+)$/.exec(address);
  if (unix) return { path: unix[1]! };
  const tcp = /^(?:\[(.+)\]|([^:]+)):(\d{1,5})$/.exec(address);
  if (!tcp || Number(tcp[3]) > 65535) throw new Error(`${address} is not an address: write host:port or unix:PATH`);
  return { host: tcp[1] ?? tcp[2]!, port: Number(tcp[3]) };
}

export function formatAddress(address: SocketAddress): string {
  if ("path" in address) return `unix:${address.path}`;
  return address.host.includes(":") ? `[${address.host}]:${address.port}` : `${address.host}:${address.port}`;
}
