import type * as Protobuf from "protobufjs";
import { messageOf, RuleError } from "../../../runtime/errors.js";
import { lazyPackage } from "../../../runtime/lazy.js";
import { didYouMean } from "../../../values/nearest.js";
import { enumeration, type Scalar, SCALARS } from "./scalars.js";

export class Message {
  readonly fields = new Map<number, Field>();
  constructor(
    readonly name: string,
    readonly isGroup = false,
  ) {}
}

export interface Field {
  readonly name: string;
  readonly type: Scalar | Message;
  /** `implicit`: singular, and left out when zero, as in proto3. A map's type is its entry: key 1, value 2. */
  readonly label: "implicit" | "optional" | "repeated" | "map";
  /** The other members of its oneof. */
  readonly excludes: readonly number[];
}

export interface Schema {
  readonly topLevel: readonly Message[];
  /** By the name with or without the package. */
  named(name: string): Message;
}

const protobuf = lazyPackage<typeof Protobuf>("protobufjs");

/**
 * Only protobufjs's parser is used. Its decoders, and its own resolving of types, generate code from the schema's names,
 * and a schema may come from a record.
 */
export function parseSchema(source: string): Schema {
  const { root, package: packageName } = parse(source);
  const linker = new Linker(isProto3(source));
  const scope = packageName ? root.define(packageName) : root;
  const byName = new Map<string, Message>();
  const collect = (namespace: Protobuf.NamespaceBase, prefix: string): Message[] =>
    namespace.nestedArray
      .filter((nested) => nested instanceof protobuf().Type)
      .map((type) => {
        const message = linker.message(type);
        byName.set(prefix + type.name, message).set(message.name, message);
        collect(type, `${prefix}${type.name}.`);
        return message;
      });
  const topLevel = collect(scope, "");
  if (topLevel.length === 0) throw new RuleError("the schema defines no message");

  const named = (name: string): Message => {
    const message = byName.get(name);
    if (!message) throw new RuleError(`the schema has no message ${name}`, didYouMean(name, byName.keys()));
    return message;
  };
  return { topLevel, named };
}

function parse(source: string): Protobuf.IParserResult {
  try {
    const parsed = protobuf().parse(source, { keepCase: true });
    for (const path of parsed.imports ?? []) parsed.root.addJSON(wellKnownTypes(path));
    return parsed;
  } catch (error) {
    throw error instanceof RuleError ? error : new RuleError(`the schema does not parse: ${messageOf(error)}`);
  }
}

function wellKnownTypes(path: string): NonNullable<Protobuf.INamespace["nested"]> {
  const types = protobuf().common.get(path)?.nested;
  if (!types) throw new RuleError(`the schema imports ${path}`, "paste its definitions into the schema");
  return types;
}

function isProto3(source: string): boolean {
  const tokens = protobuf().tokenize(source, false);
  const [keyword, , , version] = Array.from({ length: 4 }, () => tokens.next());
  return keyword === "syntax" && version === "proto3";
}

/** Turns the parser's types, which refer to one another by name, into messages. */
class Linker {
  private readonly linked = new Map<Protobuf.Type, Message>();

  constructor(private readonly isProto3: boolean) {}

  message(type: Protobuf.Type): Message {
    let message = this.linked.get(type);
    if (message) return message;
    message = new Message(type.fullName.slice(1), "group" in type && type.group === true);
    this.linked.set(type, message);
    for (const field of type.fieldsArray) message.fields.set(field.id, this.field(field));
    return message;
  }

  private field(field: Protobuf.Field): Field {
    const name = field.declaringField ? `[${field.name.slice(1)}]` : field.name;
    const type = this.type(field.type, field.declaringField ?? field);
    if (field instanceof protobuf().MapField) {
      const entry = new Message(`${field.fullName.slice(1)} entry`);
      entry.fields.set(1, { name: "key", type: this.type(field.keyType, field), label: "optional", excludes: [] });
      entry.fields.set(2, { name: "value", type, label: "optional", excludes: [] });
      return { name, type: entry, label: "map", excludes: [] };
    }
    const label = field.repeated ? "repeated" : this.isProto3 && !field.partOf ? "implicit" : "optional";
    const excludes = field.partOf?.fieldsArray.map(({ id }) => id).filter((id) => id !== field.id) ?? [];
    return { name, type, label, excludes };
  }

  private type(name: string, user: Protobuf.ReflectionObject): Scalar | Message {
    const scalar = SCALARS.get(name);
    if (scalar) return scalar;
    const { Type, Enum } = protobuf();
    const found = user.parent!.lookup(name, [Type, Enum]);
    if (found instanceof Type) return this.message(found);
    if (found instanceof Enum) return enumeration(found.values);
    throw new RuleError(`the schema does not define ${name}, the type of ${user.fullName.slice(1)}`);
  }
}
