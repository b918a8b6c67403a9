import * as names from "../../record/protocol-names.js";

const fold = (name: string) => name.replaceAll("_", "").toLowerCase();

const SINGLE_NAMES = new Map([...names.SINGLE_NAMES, "__source__"].map((name) => [fold(name), name]));

const PREFIXES: readonly (readonly [slip: RegExp, prefix: string, what: string])[] = [
  [/^_*tags?_+[.:](\w.*)/, names.TAG_PREFIX, "a tag"],
  [/^_+(?:attrs?|attributes?)_+[.:](\w.*)/, names.ATTRIBUTE_PREFIX, "a record's attribute"],
  [/^_+scope_+[.:](\w.*)/, names.SCOPE_PREFIX, "a scope's attribute"],
  [/^_+(?:meta|metadata)_+[.:](\w.*)/, names.META_PREFIX, "metadata"],
];

/** The name of protocol data that `text` nearly is, and why it is not. */
export function protocolNameBehind(text: string): readonly [why: string, meant: string] | undefined {
  const single = text.startsWith("_") && text.includes("__") ? SINGLE_NAMES.get(fold(text)) : undefined;
  if (single !== undefined) {
    const differsAtEnds = `__${text.replace(/^_+|_{1,2}$/g, "").toLowerCase()}__` === single;
    const why = differsAtEnds ? "has two underscores on each side" : "is spelt otherwise";
    return single === text ? undefined : [`the protocol's own ${why}`, single];
  }
  for (const [slip, prefix, what] of PREFIXES) {
    const key = slip.exec(text)?.[1];
    if (key !== undefined && !text.startsWith(prefix)) return [`${what} is ${prefix}NAME`, prefix + key];
  }
  return undefined;
}

/** The field that an attribute is as well, where no body has one of that name. Any other name is itself. */
export function asField(name: string): string {
  return name.startsWith(names.ATTRIBUTE_PREFIX) ? name.slice(names.ATTRIBUTE_PREFIX.length) : name;
}

/** Whether a write under another name can change it, so that nothing about it stays sure. */
export function followsOthers(name: string): boolean {
  return name === names.TIME_NS_PART || name.startsWith(names.ATTRIBUTE_PREFIX);
}
