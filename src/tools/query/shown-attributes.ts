import type { Envelope } from "../../record/envelope.js";
import { keyOfRow } from "../../record/field-list.js";
import { ATTRIBUTE_PREFIX } from "../../record/protocol-names.js";

/** For a record that is read again as it was shown: it knows which of the fields were OTLP's attributes. */
export function attributesAmong(names: readonly string[]): Envelope {
  return {
    names: [],
    freeTexts: [],
    owns: (name) => name.startsWith(ATTRIBUTE_PREFIX),
    read: () => undefined,
    accept: (_, text) => text,
    sections: () => [],
    someOwnRange: () => false,
    isAttribute: (row) => names.includes(keyOfRow(row).name),
  };
}
