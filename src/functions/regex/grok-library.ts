import { lazy } from "../../runtime/lazy.js";
import type { PatternTable } from "./grok-notation.js";
import { GENERAL_FAMILIES } from "./grok-patterns.js";
import { aws } from "./grok-products/aws.js";
import { bacula } from "./grok-products/bacula.js";
import { bro } from "./grok-products/bro.js";
import { cisco } from "./grok-products/cisco.js";
import { junos, netscreen, shorewall } from "./grok-products/firewalls.js";
import { haproxy } from "./grok-products/haproxy.js";
import { nagios } from "./grok-products/nagios.js";
import { java, mcollective, rails, ruby } from "./grok-products/runtimes.js";
import { exim, mongodb, postgresql, redis } from "./grok-products/servers.js";
import { syslog } from "./grok-products/syslog.js";

// The packages that carry Logstash's patterns all need a native regular-expression engine, so these are our own.

export const PRODUCT_FAMILIES: Readonly<Record<string, () => PatternTable>> = {
  AWS: aws,
  Bacula: bacula,
  "Bro (Zeek)": bro,
  "Cisco ASA": cisco,
  Exim: exim,
  HAProxy: haproxy,
  "Java and Tomcat": java,
  Junos: junos,
  "Linux syslog": syslog,
  MCollective: mcollective,
  MongoDB: mongodb,
  Nagios: nagios,
  NetScreen: netscreen,
  PostgreSQL: postgresql,
  Rails: rails,
  Redis: redis,
  Ruby: ruby,
  Shorewall: shorewall,
};

function merged(families: typeof PRODUCT_FAMILIES): ReadonlyMap<string, string> {
  return new Map(Object.values(families).flatMap((family) => Object.entries(family())));
}

export const generalPatterns = lazy(() => merged(GENERAL_FAMILIES));
export const productPatterns = lazy(() => merged(PRODUCT_FAMILIES));

export function builtInPattern(name: string): string | undefined {
  return generalPatterns().get(name) ?? productPatterns().get(name);
}

export function builtInNames(): string[] {
  return [...generalPatterns().keys(), ...productPatterns().keys()];
}
