import { Field, NOWHERE, type Source } from "../../record/field.js";
import { CONTENT, type Key, keyOf } from "../../record/key.js";
import { intFromBigInt, parseDouble } from "../../values/numbers.js";
import { toTextOrNull } from "../../values/text.js";
import { type Dict, type DictKey, Float, type Value } from "../../values/value.js";
import { deeper } from "../../formats/wire-values.js";
import { type JsonWalker, KINDS } from "./json-walker.js";

const NO_NAME = keyOf("");

/**
 * Fields that are `KeyValue` objects. `valueStart` is where the `AnyValue` begins, if there is one; a `content` field
 * is a bare `AnyValue`.
 */
export class KeyValueSource implements Source {
  constructor(readonly walker: JsonWalker) {}

  /** Appends the array of `KeyValue` at `position` to `fields`, and gives the position after it. */
  readEntries(position: number, fields: Field[]): number {
    const { walker } = this;
    return walker.items(position, (start) => {
      let [key, valueStart] = [NO_NAME, NOWHERE];
      const end = walker.members(start, (name, value) => {
        const after = walker.skip(value);
        if (name === "key") key = this.key(value, after);
        else if (name === "value") valueStart = value;
        return after;
      });
      fields.push(Field.received(key, this, start, valueStart, end));
      return end;
    });
  }

  /** The same for a `KeyValueList`. */
  readList(position: number, fields: Field[]): number {
    const { walker } = this;
    return walker.members(position, (name, value) =>
      name === "values" ? this.readEntries(value, fields) : walker.skip(value),
    );
  }

  /** A body that is not a map. It is renamed, since there are no bytes for its name. */
  content(start: number, end: number): Field {
    return Field.received(CONTENT, this, start, start, end).renamed(CONTENT);
  }

  value({ valueStart }: Field): Value {
    let found: Value = null;
    if (valueStart !== NOWHERE) this.anyValue(valueStart, 1, (value) => (found = value));
    return found;
  }

  text(field: Field): string | null {
    return toTextOrNull(this.value(field));
  }

  members({ valueStart }: Field): Field[] | undefined {
    if (valueStart === NOWHERE) return undefined;
    let fields: Field[] | undefined;
    this.walker.members(valueStart, (name, value) =>
      name === "kvlistValue" ? this.readList(value, (fields = [])) : this.walker.skip(value),
    );
    return fields;
  }

  private key(start: number, end: number): Key {
    return this.walker.isString(start) ? this.walker.key(start, end) : this.walker.refuse("a key", start);
  }

  /** Gives the `AnyValue` at `position` to `take`, and returns the position after it. */
  private anyValue(position: number, depth: number, take: (value: Value) => void): number {
    let found: Value = null;
    const end = this.walker.members(position, (name, start) => {
      if (name === "arrayValue") return this.list(start, deeper(depth), (found = []));
      if (name === "kvlistValue") return this.dict(start, deeper(depth), (found = new Map<DictKey, Value>()));
      const after = this.walker.skip(start);
      if (KINDS.has(name)) found = this.scalar(name, start, after);
      return after;
    });
    take(found);
    return end;
  }

  private list(position: number, depth: number, list: Value[]): number {
    return this.eachValue(position, (item) => this.anyValue(item, depth, (value) => list.push(value)));
  }

  private dict(position: number, depth: number, dict: Dict): number {
    return this.eachValue(position, (entry) => {
      let key = NO_NAME;
      let member: Value = null;
      const end = this.walker.members(entry, (name, start) => {
        if (name === "value") return this.anyValue(start, depth, (value) => (member = value));
        const after = this.walker.skip(start);
        if (name === "key") key = this.key(start, after);
        return after;
      });
      dict.set(key.name, member);
      return end;
    });
  }

  /** Visits the `values` of an `ArrayValue` or a `KeyValueList`. */
  private eachValue(position: number, visit: (start: number) => number): number {
    const { walker } = this;
    return walker.members(position, (name, start) =>
      name === "values" ? walker.items(start, visit) : walker.skip(start),
    );
  }

  private scalar(kind: string, start: number, end: number): Value {
    const { walker } = this;
    if (kind === "intValue") return intFromBigInt(walker.integer(start));
    const text = walker.text(start, end);
    if (kind === "doubleValue") return new Float(parseDouble(text) ?? walker.refuse("a number", start));
    if (kind === "boolValue") return text === "true" || (text !== "false" && walker.refuse("true or false", start));
    if (!walker.isString(start)) return walker.refuse("a string", start);
    return kind === "bytesValue" ? Buffer.from(text, "base64") : text;
  }
}
