import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import Ajv from "ajv";
import t from "tap";
import { parse, parseAllDocuments } from "yaml";
import { readFileTree } from "#dist/config/load.js";
import { config } from "#dist/config/schema.js";
import { parseYaml } from "#dist/config/yaml.js";
import { suite } from "#dist/tools/testing/suite.js";
import { SCHEMA_FOLDER, schemaFiles } from "../../scripts/schemas.js";

const files = schemaFiles();
const ajv = new Ajv({ allowUnionTypes: true });
const [configSchema, testsSchema] = [...files.values()].map((text) => ajv.compile(JSON.parse(text)));

const errorsOf = (schema, value) => (schema(value) ? [] : schema.errors);
const read = (path) => readFileSync(path, "utf8");
const filesIn = (folder, ending) =>
  readdirSync(folder, { recursive: true }).flatMap((name) => (name.endsWith(ending) ? [join(folder, name)] : []));

function isRead(setting, text) {
  try {
    readFileTree(setting, parseYaml(text, "a.yaml", "YAML"), "a.yaml", { environment: { WORD: "drop", N: "2" } });
    return true;
  } catch (error) {
    if (error.mistakes) return false;
    throw error;
  }
}

t.test("the schemas are what `npm run docs` writes", async (t) => {
  for (const [name, text] of files) t.ok(read(join(SCHEMA_FOLDER, name)) === text, `${name}; else run npm run docs`);
});

t.test("every example fits its schema", async (t) => {
  const examples = filesIn("examples", ".yaml").flatMap((path) =>
    parseAllDocuments(read(path)).map((document) => {
      const value = document.toJS();
      return [path, value?.data?.["config.yaml"] ? parse(value.data["config.yaml"]) : value];
    }),
  );
  const configs = examples.filter(([, value]) => value?.listeners);
  const tests = examples.filter(([path]) => path.endsWith(".test.yaml"));
  t.ok(configs.length >= 6 && tests.length >= 1, "they are found");
  for (const [path, value] of configs) t.strictSame(errorsOf(configSchema, value), [], path);
  for (const [path, value] of tests) t.strictSame(errorsOf(testsSchema, value), [], path);
});

t.test("the schema of a configuration agrees with the reader", async (t) => {
  const listener = (keys) => `listeners: [{ protocol: vector, listen: 6000, forward_to: 6001, ${keys} }]`;
  const plain = listener("");
  for (const [isRight, text] of [
    [true, plain],
    [true, `${plain}\non_error: \${WORD}\nworkers: "\${N}"\nadmin:\nparams: { salt: 7, none: }`],
    [true, `${plain}\nlimits: { value_size: 1.5 MiB }\nstores: { cache_lifetime: 0, s3: { path_style: true } }`],
    [true, listener("next_hop: { tls: true, timeout: 500ms }")],
    [true, listener("next_hop: { tls: { server_name: a }, timeout: 2 }")],
    [false, ""],
    [false, "listeners: {}"],
    [false, "listeners: [{ listen: 6000 }]"],
    [false, `${plain}\nworker: 2`],
    [false, `${plain}\nworkers: many`],
    [false, `${plain}\non_error: ignore`],
    [false, `${plain}\nparams: { salt: [1] }`],
    [false, `${plain}\nlimits: { value_size: 4mb }`],
    [false, `${plain}\nrecord: { max_age: 1h }`],
    [false, listener("next_hop: { tls: maybe }")],
    [false, listener("next_hop: { tls: { name: a } }")],
  ]) {
    const whole = `rules: KEEP\n${text}`;
    t.strictSame([isRead(config, whole), configSchema(parse(whole))], [isRight, isRight], text);
  }
});

t.test("the schema of rule tests agrees with the reader", async (t) => {
  for (const [isRight, test] of [
    [true, "name: a, input: [{ a: [1, null] }, a line], expect: [{ a: { b: 1 } }], dialect: cls"],
    [true, "name: a, input_file: a.ndjson"],
    [false, "input: []"],
    [false, "name: a, input: { a: 1 }"],
    [false, "name: a, input: [], expect: [a line]"],
    [false, "name: a, input: [], expected: []"],
  ]) {
    const whole = `rules: KEEP\ntests: [{ ${test} }]`;
    t.strictSame([isRead(suite, whole), testsSchema(parse(whole))], [isRight, isRight], test);
  }
});
