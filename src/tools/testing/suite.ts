import { relative } from "node:path";
import type { CompileOptions } from "../../engine/options.js";
import { parseInstant } from "../../recordings/cursor.js";
import { withoutErrorPosition } from "../../recordings/diff.js";
import { readFileTree } from "../../config/load.js";
import { placedIn, RULE_KEYS, rulesOf } from "../../config/rules.js";
import { path, text, verbatim } from "../../config/scalars.js";
import { list, refined, type Section, section } from "../../config/setting.js";
import { parseYaml } from "../../config/yaml.js";
import { encodingNamed } from "../../formats/files/transcoding.js";
import { COMPACT, formatJson } from "../../values/json/format.js";
import { encodeUtf8 } from "../../values/utf8.js";
import type { Dict, Value } from "../../values/value.js";
import { record, value } from "./yaml-values.js";

/** One test of a user's rules. */
export interface RuleTest {
  readonly name: string;
  readonly line: number;
  /** The text is padded so that its lines are those of the file that `options.fileName` names. */
  readonly rules: { readonly text: string; readonly options: CompileOptions };
  readonly now: number | undefined;
  readonly input:
    | { readonly ndjson: Buffer; readonly items: readonly Value[] }
    | { readonly file: string; readonly encoding: string | undefined }
    | { readonly recording: string };
  /** The records, or the path of their file. Undefined for a test that awaits its first `--update`. */
  readonly expected: readonly Dict[] | string | undefined;
}

const { dialect, timezone, types, on_error, params } = RULE_KEYS;

/** What a test can set for itself, in place of its file's value. */
const SHARED_KEYS = {
  dialect,
  timezone,
  types,
  on_error,
  params,
  now: refined(
    text,
    (text, place) => parseInstant(text) ?? place.report("must be a time such as 2026-03-14T09:30:00Z"),
  ),
};

const encoding = refined(text, (name, place) => {
  try {
    return encodingNamed(name) && name;
  } catch {
    return place.report("must be a character set such as gbk, shift_jis or cp1252");
  }
});

const TEST_KEYS = {
  name: verbatim,
  ...SHARED_KEYS,
  input: list(value),
  input_file: path,
  encoding,
  recording: path,
  expect: list(refined(record, withoutErrorPosition)),
  expect_file: path,
};

const test = section(TEST_KEYS, (test) => {
  test.required("name");
  const inputs = (["input", "input_file", "recording"] as const).filter((key) => test.given(key));
  if (inputs.length === 0) test.place.report("needs the key input, input_file or recording");
  if (inputs.length > 1) test.place.of(inputs[1]!).report(`cannot be given beside ${inputs[0]}`);
  if (test.given("encoding") && !test.given("input_file")) test.place.of("encoding").report("needs input_file");
  if (test.given("expect") && test.given("expect_file"))
    test.place.of("expect_file").report("cannot be given beside expect");
  return test;
});

export const suite = section({ ...RULE_KEYS, ...SHARED_KEYS, tests: list(test) }, (suite) => {
  const [rules, tests] = [rulesOf(suite), suite.required("tests")];
  if (tests?.length === 0) suite.place.of("tests").report("holds no test");
  return rules && tests && { rules, tests, now: suite.values.now };
});

/** Reads the text of a file of tests. Throws a `ConfigError` with all of its mistakes; compiles nothing. */
export function parseSuite(text: string, file: string): RuleTest[] {
  const read = readFileTree(suite, parseYaml(text, file, "YAML"), file);
  return read.tests.map(({ values, place }) => ({
    name: values.name!.text.trim().replace(/\s+/g, " "),
    line: place.line,
    rules: rulesFor(values, placedIn(file, read.rules)),
    now: values.now ?? read.now,
    input: inputOf(values),
    expected: values.expect ?? values.expect_file,
  }));
}

type TestValues = Section<typeof TEST_KEYS>["values"];

function inputOf({ input, input_file: file, encoding, recording }: TestValues): RuleTest["input"] {
  if (input) {
    const lines = input.map((item) => `${formatJson(item, COMPACT)}\n`);
    return { ndjson: Buffer.from(encodeUtf8(lines.join(""))), items: input };
  }
  return file ? { file, encoding } : { recording: recording! };
}

function rulesFor(own: TestValues, { text, options }: RuleTest["rules"]): RuleTest["rules"] {
  return {
    text,
    options: {
      ...options,
      dialect: own.dialect ?? options.dialect,
      timezone: own.timezone ?? options.timezone,
      types: own.types ?? options.types,
      onError: own.on_error ?? options.onError,
      params: { ...options.params, ...own.params },
      fileName: relative("", options.fileName!),
    },
  };
}
