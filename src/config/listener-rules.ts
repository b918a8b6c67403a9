import type { Mistake } from "./mistakes.js";
import { type ConfiguredRules, programOf, RULE_KEYS, rulesOf, type RuleSection } from "./rules.js";
import { textFile } from "./scalars.js";
import { Place, type Section, shaped } from "./setting.js";

/** Where the reading is lenient, a file that cannot be read breaks only the listeners that run it. */
export const rulesFile = shaped<{ path: string; text: string; unreadable?: Mistake }>(textFile.shape, (node, place) => {
  if (!place.reading.isLenient) return textFile(node, place);
  const mistakes: Mistake[] = [];
  const file = textFile(node, new Place({ ...place.reading, mistakes }, place.path, place.line));
  return file ?? { path: "", text: "", unreadable: mistakes[0] };
});

const { rules, dialect, timezone, types, on_error, params } = RULE_KEYS;

/** The keys that a listener can have in place of the top level's. */
export const OWN_RULE_KEYS = { rules, rules_file: rulesFile, dialect, timezone, types, on_error, params };

export type OwnRules = Pick<Section<typeof OWN_RULE_KEYS>, "values" | "place" | "given">;
type TopRules = RuleSection & Pick<OwnRules, "values">;

const OWN_KEY_NAMES = Object.keys(OWN_RULE_KEYS) as (keyof typeof OWN_RULE_KEYS)[];

/** Gives each listener its rules. Those that have none of the keys share the top level's. */
export function rulesOfListeners(
  top: TopRules,
  listeners: readonly OwnRules[],
): { shared: ConfiguredRules | undefined; each: (ConfiguredRules | undefined)[] } {
  const isTopNeeded = !listeners.some(hasText);
  const unreadable = top.values.rules_file?.unreadable;
  // No listener could run without it, so it is told with the other mistakes.
  if (unreadable && isTopNeeded) top.place.reading.mistakes.push(unreadable);
  const found = isTopNeeded || hasText(top) ? rulesOf(top) : undefined;
  const shared = found && { ...found, unreadable: unreadable?.message };
  const each = listeners.map((listener) => {
    if (hasText(listener)) return ownRulesOf(top, listener);
    if (!isTopNeeded && !hasText(top))
      return listener.place.report("needs the key rules_file, or rules, since the top level has neither");
    return shared && OWN_KEY_NAMES.some((key) => listener.given(key)) ? ownRulesOf(top, listener) : shared;
  });
  return { shared, each };
}

function ownRulesOf(top: TopRules, own: OwnRules): ConfiguredRules | undefined {
  const source = hasText(own) ? own : top;
  const { rules, rules_file } = source.values;
  const values = { ...top.values, ...own.values, rules, rules_file };
  const given = (key: string) => (key === "rules" || key === "rules_file") && source.given(key);
  const found = programOf({ values, given, place: own.place });
  if (
    values.on_error === "drop" &&
    (own.given("on_error") || !hasText(top)) &&
    top.values.stores?.onUnavailable === "mark"
  )
    own.place
      .of("on_error")
      .report("cannot be drop beside stores.on_unavailable: mark; an outage would lose every record");
  return found && { ...found, unreadable: rules_file?.unreadable?.message };
}

function hasText(section: Pick<OwnRules, "given">): boolean {
  return section.given("rules") || section.given("rules_file");
}
