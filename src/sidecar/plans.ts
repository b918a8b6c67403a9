// What a configuration asks of the listeners that are open.
import type { Config, ListenerConfig } from "../config/schema.js";
import type { ListenerOptions } from "../transport/transport.js";
import type { OpenListener } from "./open-listener.js";
import type { RuleSet } from "./rule-workers.js";

/** A set of rules and the listeners that are to run it, which change together or not at all. */
export interface Plan {
  readonly config: Config;
  readonly ruleSet: RuleSet;
  readonly endpoints: Map<OpenListener, ListenerOptions>;
}

export function ruleSetOf({ workers }: Config, { rules, hasOwnRules }: ListenerConfig, name: string): RuleSet {
  return { owner: hasOwnRules ? { listener: name } : {}, rules, size: workers };
}

/** A listener that `config` does not have is in no plan. It keeps its pipeline, so its next hop gets no other's rules. */
export function plansOf(config: Config, listeners: readonly OpenListener[]): Plan[] {
  const plans = new Map<ListenerConfig["rules"], Plan>();
  for (const [open, wanted] of match(listeners, config.listeners)) {
    const { rules, endpoint } = wanted;
    if (!plans.has(rules))
      plans.set(rules, { config, ruleSet: ruleSetOf(config, wanted, open.name), endpoints: new Map() });
    plans.get(rules)!.endpoints.set(open, endpoint);
  }
  return [...plans.values()];
}

/** What only a restart changes. */
export function fixedPartOf({ listeners, admin }: Config): unknown[] {
  return [
    admin,
    ...listeners.map(({ name, isSeparate, endpoint }) => [name, isSeparate, endpoint.protocol, endpoint.address]),
  ];
}

/** By the name that it was given, so that no team gets another's rules. Else by address, since a shipper sends there. */
function match(
  listeners: readonly OpenListener[],
  wanted: readonly ListenerConfig[],
): Map<OpenListener, ListenerConfig> {
  const pairs = new Map<OpenListener, ListenerConfig>();
  const unmatched = new Set(wanted);
  const pairOff = (isSame: (open: ListenerConfig, wanted: ListenerConfig) => boolean) => {
    for (const config of unmatched) {
      const { protocol } = config.endpoint;
      const open = listeners.find(
        (open) => !pairs.has(open) && open.initial.endpoint.protocol === protocol && isSame(open.initial, config),
      );
      if (open && unmatched.delete(config)) pairs.set(open, config);
    }
  };
  // Several listeners can ask for port 0.
  pairOff((one, other) => one.endpoint.address === other.endpoint.address && one.name === other.name);
  pairOff((one, other) => one.hasOwnName && one.name === other.name);
  pairOff((one, other) => one.endpoint.address === other.endpoint.address);
  pairOff((one, other) => one.name === other.name);
  return pairs;
}
