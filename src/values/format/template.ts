import { cached } from "../../runtime/cache.js";
import { keyIn } from "../dict.js";
import { excerpt, RuleError } from "../../runtime/errors.js";
import { checkValueSize } from "../../runtime/limits.js";
import { isSequence, itemAt } from "../sequence.js";
import type { Zone } from "../time/zone.js";
import { isDict, typeName, type Value } from "../value.js";
import { asciiRepr, pythonStr, repr } from "./repr.js";
import { formatValue } from "./value.js";

/** A replacement field: `{position[key]!conversion:spec}`. */
interface Field {
  readonly position: number;
  readonly keys: readonly (string | number)[];
  readonly convert: ((value: Value) => string) | undefined;
  readonly spec: Template;
}

/** A format string of Python's `str.format`, parsed. */
export type Template = readonly (string | Field)[];

const CONVERSIONS = new Map(Object.entries({ s: pythonStr, r: repr, a: asciiRepr }));
const BRACES_HINT = "write {{ and }} for the braces themselves";
const LITERAL = /[^{}]+|\{\{|\}\}/y;
const FIELD_HEAD = /\{([^[{}!:.]*)((?:\[[^\]]+\])*)(?:!(.))?(?=[:}])/suy;

export const parseTemplate = cached((source): Template => new TemplateParser().parse(source, 0));

export function fillTemplate(template: Template, values: readonly Value[], local: Zone): string {
  let result = "";
  for (const part of template) {
    result += typeof part === "string" ? part : fillField(part, values, local);
    checkValueSize(result.length);
  }
  return result;
}

function fillField({ position, keys, convert, spec }: Field, values: readonly Value[], local: Zone): string {
  const given = values[position];
  if (given === undefined) throw new RuleError(`the format needs ${position + 1} values, but has ${values.length}`);
  const value = keys.reduce(member, given);
  return formatValue(convert ? convert(value) : value, fillTemplate(spec, values, local), local);
}

function member(container: Value, key: string | number): Value {
  if (isSequence(container) && typeof key === "number") return itemAt(container, key);
  const value = isDict(container) ? container.get(keyIn(container, key)) : undefined;
  if (value === undefined) throw new RuleError(`the ${typeName(container)} has no item ${excerpt(String(key))}`);
  return value;
}

class TemplateParser {
  private automaticFields = 0;
  private hasNumberedField = false;

  parse(source: string, depth: number): Template {
    const parts: (string | Field)[] = [];
    for (let offset = 0; offset < source.length;) {
      const [literal] = matchAt(LITERAL, source, offset) ?? [];
      if (literal !== undefined) {
        parts.push(literal === "{{" || literal === "}}" ? literal[0]! : literal);
        offset += literal.length;
        continue;
      }
      const head = matchAt(FIELD_HEAD, source, offset);
      const end = head ? closingBrace(source, offset + head[0].length) : -1;
      if (!head || end === -1)
        throw new RuleError(`${excerpt(source.slice(offset))} is not a valid field`, BRACES_HINT);
      if (depth > 1) throw new RuleError("fields can be nested only one level deep");
      parts.push(this.field(head, source.slice(offset + head[0].length + 1, end), depth));
      offset = end + 1;
    }
    return parts;
  }

  private field([, name, path, conversion]: RegExpExecArray, spec: string, depth: number): Field {
    if (conversion !== undefined && !CONVERSIONS.has(conversion)) {
      throw new RuleError(`!${conversion} is not one of the conversions !s, !r and !a`);
    }
    const keys = path ? path.slice(1, -1).split("][") : [];
    return {
      position: this.position(name!),
      keys: keys.map((key) => (/^\d+$/.test(key) ? Number(key) : key)),
      convert: CONVERSIONS.get(conversion ?? ""),
      spec: this.parse(spec, depth + 1),
    };
  }

  private position(name: string): number {
    if (!/^\d*$/.test(name)) throw new RuleError(`a field is empty or a number, not ${excerpt(name)}`, BRACES_HINT);
    this.hasNumberedField ||= name !== "";
    const position = name === "" ? this.automaticFields++ : Number(name);
    if (this.hasNumberedField && this.automaticFields > 0) throw new RuleError("number every field, or none");
    return position;
  }
}

function matchAt(pattern: RegExp, source: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset;
  return pattern.exec(source);
}

function closingBrace(source: string, from: number): number {
  let open = 1;
  for (let offset = from; offset < source.length; offset++) {
    if (source[offset] === "{") open++;
    else if (source[offset] === "}" && --open === 0) return offset;
  }
  return -1;
}
