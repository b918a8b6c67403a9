import { Field, type Source } from "../../record/field.js";
import { CONTENT } from "../../record/key.js";
import { toTextOrNull } from "../../values/text.js";
import type { Value } from "../../values/value.js";
import type { Input } from "../bytes/input.js";
import { MsgpackReader } from "./reader.js";

/** Fields that are the members of a MessagePack map. */
export class MsgpackSource implements Source {
  private readonly reader: MsgpackReader;

  constructor(input: Input) {
    this.reader = new MsgpackReader(input);
  }

  /** Takes `reader` past the map that it stands before. */
  map(reader: MsgpackReader): Field[] {
    reader.next();
    const fields: Field[] = [];
    for (let left = reader.length; left > 0; left--) {
      const start = reader.position;
      const key = reader.key();
      const valueStart = reader.position;
      fields.push(Field.received(key, this, start, valueStart, reader.skip()));
    }
    return fields;
  }

  /** The same for any other value. The field is renamed, since there are no bytes for its name. */
  content(reader: MsgpackReader): Field[] {
    const start = reader.position;
    return [Field.received(CONTENT, this, start, start, reader.skip()).renamed(CONTENT)];
  }

  value({ valueStart }: Field): Value {
    return this.reader.at(valueStart).value(1);
  }

  text(field: Field): string | null {
    const { reader } = this;
    if (reader.at(field.valueStart).next() === "str") return reader.input.text(reader.payloadStart, reader.position);
    return toTextOrNull(this.value(field));
  }

  members({ valueStart }: Field): Field[] | undefined {
    return this.reader.at(valueStart).peek() === "map" ? this.map(this.reader) : undefined;
  }
}
