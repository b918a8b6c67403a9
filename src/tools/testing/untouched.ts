import type { ShownRecord } from "../../formats/json/shown.js";
import { isProtocolName, TAG_PREFIX, TIME, TOPIC } from "../../record/protocol-names.js";
import { isSame, parseRecords } from "../../recordings/diff.js";
import type { Dict } from "../../values/value.js";

/**
 * The results of a recorded batch, without the protocol data that a test need not spell out: what the rules left as it
 * came, and no expected record names. The time, the topic and the tags always count.
 */
export function withoutUntouched(
  results: readonly ShownRecord[],
  received: readonly ShownRecord[],
  expectedNames: ReadonlySet<unknown>,
): Dict[] {
  const isOptional = (name: string) =>
    isProtocolName(name) && name !== TIME && name !== TOPIC && !name.startsWith(TAG_PREFIX) && !expectedNames.has(name);
  return results.map(({ line, position }) => {
    const [result] = parseRecords(line);
    const [before] = parseRecords(received[position]!.line);
    return new Map(
      [...result!].filter(([name, value]) => !(isOptional(name as string) && isSame(value, before!.get(name)))),
    );
  });
}
