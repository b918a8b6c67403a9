import { Secret } from "../../kernel/layout.js";
import { guard } from "../../language/declare.js";
import { optional, type Parameter } from "../../language/parameter.js";
import { bytes, checked, choiceOf, oneOrList, text } from "../../language/types.js";
import { compilePathPatterns } from "../../record/path-pattern.js";
import { RuleError } from "../../runtime/errors.js";
import { tryParseJson } from "../../values/json/parse.js";
import type { Pattern } from "../../values/regex/pattern.js";
import { pathPattern } from "../nested/parameters.js";
import { Detector } from "./detector.js";
import { hasSecretPart, keyPattern, USUAL_KEYS } from "./keys.js";
import { Redactor } from "./redactor.js";

const TYPES = {
  card: Secret.Card,
  email: Secret.Email,
  iban: Secret.Iban,
  china_id: Secret.ChinaId,
  phone: Secret.Phone,
  jwt: Secret.Jwt,
  credential: Secret.Credential,
  ip: Secret.Ip,
};
/** A field with such a name presumably holds a value of the type. */
const NAMES_OF_TYPES = new Map([
  [Secret.Card, /card/i],
  [Secret.Email, /mail/i],
  [Secret.Iban, /iban/i],
  [Secret.Phone, /phone|mobile/i],
  [Secret.Jwt, /jwt/i],
]);
const USUAL_TYPES = Object.keys(TYPES).filter((name) => name !== "ip");

const hashKey: Parameter<Uint8Array> = {
  ...checked(bytes.type, (value, context) => {
    const key = bytes.convert(value, context);
    if (key.length === 0) throw new RuleError("the key is empty, so anyone could compute the hashes");
    return key;
  }),
  isSecret: true,
};

export const eRedact = guard({
  name: "e_redact",
  summary: "Finds secrets and personal data anywhere in the record, and replaces them.",
  details:
    "`types` chooses among `card`, `email`, `iban`, `china_id`, `phone`, `jwt`, `credential` and `ip`. `keys` are " +
    "regular expressions, matched in full and ignoring case, for the names whose whole value is replaced, also inside " +
    "text. `fields` narrows the search by path patterns. With `hash_key`, the replacement is the first 16 hex digits " +
    "of the HMAC-SHA-256 of what was found. At the top level of a program it also runs over a record that has failed, " +
    "and over its error message. See [Keeping secrets in](../secrets.md).",
  isExtension: true,
  params: {
    types: optional(listOf(choiceOf(TYPES), "types"), USUAL_TYPES),
    keys: { ...optional(listOf(keyPattern, "regexes"), USUAL_KEYS), needsTimeLimit: true },
    fields: optional(listOf(pathPattern, "path patterns"), null),
    replace: optional(text, "[REDACTED]"),
    hash_key: optional(hashKey, null),
  },
  effects: ({ types, keys }) => ({ reads: "any", guards: (name) => mayHide(name, types.converted, keys.converted) }),
  examples: [
    {
      code: "e_redact()",
      record: { message: "ana@example.com paid with 4111 1111 1111 1111", db: { password: "hunter2", port: 5432 } },
      gives: { message: "[REDACTED] paid with [REDACTED]", db: { password: "[REDACTED]", port: 5432 } },
    },
    {
      code: 'e_redact(types=["email"], hash_key="${key}")',
      params: { key: "k" },
      record: { message: "from ana@example.com" },
      gives: { message: "from 375b7390511afcd8" },
    },
    {
      code: 'e_redact(types=["ip"], keys=["pin"], fields=["request"], replace="*")',
      record: { host: "10.0.0.1", request: { from: "192.0.2.7", query: "user=ana&pin=1234" } },
      gives: { host: "10.0.0.1", request: { from: "*", query: "user=ana&pin=*" } },
    },
  ],
  prepare({ types, keys, fields, replace, hash_key }) {
    const detector = new Detector(types, keys, replace, hash_key);
    const whole = new Redactor(detector, undefined);
    const narrowed = fields ? new Redactor(detector, compilePathPatterns(fields.map(({ source }) => source))) : whole;
    // A failed record is as it came, so what `fields` names may still lie inside any other field.
    return (record) => (record.error ? whole.guard(record) : narrowed.redact(record));
  },
});

/** For the checker, which gives the benefit of the doubt to arguments that are not constant. */
function mayHide(name: string, types: readonly Secret[] | undefined, keys: readonly Pattern[] | undefined): boolean {
  if (!types || !keys || hasSecretPart(name, keys)) return true;
  return types.some((type) => NAMES_OF_TYPES.get(type)?.test(name));
}

/** A list, JSON text that holds one, or a single item. */
function listOf<T>(item: Parameter<T>, items: string): Parameter<readonly T[]> {
  const list = oneOrList(item, `list of ${items}`);
  return {
    ...list,
    convert(value, context) {
      const parsed = typeof value === "string" ? tryParseJson(value) : value;
      return list.convert(Array.isArray(parsed) ? parsed : value, context);
    },
  };
}
