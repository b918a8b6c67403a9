// The JSON Schemas in schemas/, made from the settings that read a configuration and a file of rule tests.
import { config } from "#dist/config/schema.js";
import { readTree } from "#dist/config/setting.js";
import { suite } from "#dist/tools/testing/suite.js";

export const SCHEMA_FOLDER = "schemas";

const FROM_ENVIRONMENT = { type: "string", pattern: "\\$\\{[A-Za-z_]" };

/** The text of each schema, by the name of its file. */
export function schemaFiles() {
  return new Map([
    ["config.schema.json", document("loglathe configuration", config)],
    ["rule-tests.schema.json", document("loglathe rule tests", suite)],
  ]);
}

function document(title, setting) {
  const head = {
    // The newest draft that every editor understands.
    $schema: "http://json-schema.org/draft-07/schema#",
    $comment: "Written by `npm run docs` from the settings in src/config.",
    title,
  };
  return `${JSON.stringify({ ...head, ...schemaOf(setting) }, null, 2)}\n`;
}

function schemaOf(setting) {
  const { shape } = setting;
  switch (shape?.kind) {
    case undefined:
      return {};
    case "text":
      // A scalar is read as it is written, so `salt: 7` is text too.
      return { type: ["string", "number", "boolean"] };
    case "boolean":
      return { anyOf: [{ type: "boolean" }, { type: "string", pattern: "^(true|false)$" }, FROM_ENVIRONMENT] };
    case "choice":
      return { anyOf: [{ enum: shape.choices }, FROM_ENVIRONMENT] };
    case "quantity":
      return quantitySchema(shape);
    case "either":
      return { anyOf: shape.options.map(schemaOf) };
    case "list":
      return { type: "array", items: schemaOf(shape.of) };
    case "dictionary":
      return { type: "object", additionalProperties: orNull(schemaOf(shape.of)) };
    case "section":
      return sectionSchema(setting);
    default:
      throw new Error(`no JSON Schema is known for the shape ${shape.kind}`);
  }
}

function quantitySchema({ units, expected }) {
  const pattern = `^\\d[\\d_]*(\\.\\d+)?([eE]\\d+)? ?(${units.join("|")})$`;
  const description = `${expected[0].toUpperCase()}${expected.slice(1)}.`;
  return { description, anyOf: [{ type: "number", minimum: 0 }, { type: "string", pattern }, FROM_ENVIRONMENT] };
}

function sectionSchema(section) {
  const required = requiredKeys(section);
  const properties = Object.entries(section.shape.keys).map(([key, setting]) => {
    return [key, required.includes(key) ? schemaOf(setting) : orNull(schemaOf(setting))];
  });
  return {
    type: "object",
    ...(required.length > 0 && { required }),
    properties: Object.fromEntries(properties),
    additionalProperties: false,
  };
}

/** A key with no value counts as absent. */
function orNull(schema) {
  if (schema.anyOf) return { ...schema, anyOf: [...schema.anyOf, { type: "null" }] };
  return schema.type ? { ...schema, type: [schema.type, "null"].flat() } : schema;
}

/** A section decides in code what it needs, so it is asked: these keys it misses whichever other key is given. */
function requiredKeys(section) {
  const keys = Object.keys(section.shape.keys);
  const misses = (key, given) => {
    const entries = given.map((key) => ({ key, line: 1, value: { kind: "scalar", line: 1, text: "" } }));
    const { mistakes } = readTree(section, { kind: "map", line: 1, entries }, { folder: "." }, "it");
    return mistakes.some(({ message }) => message === `it needs the key ${key}`);
  };
  return keys.filter((key) => misses(key, []) && keys.every((other) => other === key || misses(key, [other])));
}
