import type { Protocol } from "../transport/transport.js";
import { filledText } from "./scalars.js";
import { type Place, refined } from "./setting.js";

/** It is also the name of a folder of recordings. */
const NAME = /^[a-z\d][\w.-]{0,62}$/i;

export const listenerName = refined(filledText, (name, place) =>
  NAME.test(name)
    ? name
    : place.report("must be up to 63 letters, digits, - _ and ., and begin with a letter or digit"),
);

interface Nameable {
  readonly name: string | undefined;
  readonly protocol: Protocol | undefined;
  readonly place: Place;
}

/** A listener without a name is called after its protocol: `vector`, and then `vector-2`. */
export function namesOf(listeners: readonly Nameable[]): string[] {
  const names = listeners.map(({ name, protocol }, index) => {
    const twins = listeners.slice(0, index).filter((earlier) => earlier.protocol === protocol).length;
    return name ?? (twins === 0 ? `${protocol}` : `${protocol}-${twins + 1}`);
  });
  for (const [index, { name, place }] of listeners.entries()) {
    // Some file systems would give two names that differ in case one folder.
    const isSame = (other: Nameable, at: number) =>
      (at < index || other.name === undefined) && names[at]!.toLowerCase() === name?.toLowerCase();
    const twin = listeners.find(isSame);
    if (twin) place.of("name").report(`is also the name of ${twin.place.name}`);
  }
  return names;
}
