import type { Context } from "../../language/context.js";
import { operation } from "../../language/declare.js";
import { optional, type Settings, unlessEmpty } from "../../language/parameter.js";
import { explainField } from "../../language/reasons.js";
import { checked, fieldName, flag, fromText, index, mode, regex, text } from "../../language/types.js";
import type { LogRecord } from "../../record/record.js";
import { cached } from "../../runtime/cache.js";
import { RuleError } from "../../runtime/errors.js";
import { Expander, type Expansion } from "./expansion/expander.js";
import { elementTemplate, leafTemplate } from "./expansion/template.js";
import { jmespath, tryQuery } from "./jmespath.js";
import { aboutJson, aboutLeaves } from "./reasons.js";

const DEEPEST = 2000;
/** SLS names a container that is left whole after itself too. LTS follows it, and no manual of the others does. */
const REPEATING_DIALECTS = ["sls", "lts"];

const levels = checked("int", (value, context) => {
  const depth = index.convert(value, context);
  if (depth < 1 || depth > DEEPEST) throw new RuleError(`${depth} is not from 1 to ${DEEPEST}`);
  return depth;
});

const params = {
  key: fieldName,
  expand: optional(flag, null),
  depth: optional(levels, 100),
  prefix: optional(text, ""),
  suffix: optional(text, ""),
  fmt: optional(
    {
      ...fromText('"simple" or "full" or "parent" or "root" or a template', cached(leafTemplate)),
      choices: ["simple", "full", "parent", "root"],
    },
    "simple",
  ),
  sep: optional(text, "."),
  expand_array: optional(flag, true),
  fmt_array: optional(fromText("template", cached(elementTemplate)), "{parent_rlist[0]}_{index}"),
  include_node: unlessEmpty(regex, null),
  exclude_node: unlessEmpty(regex),
  include_path: unlessEmpty(regex),
  exclude_path: unlessEmpty(regex),
  jmes: unlessEmpty(jmespath),
  output: unlessEmpty(fieldName),
  jmes_ignore_none: optional(flag, true),
  mode: mode("fill-auto"),
};

export const eJson = operation({
  name: "e_json",
  summary: "Writes the leaves of a field's JSON as fields, or the result of a JMESPath query to one field.",
  details:
    'A field that is not JSON is left alone. If the field `log` holds `{"a": {"b": {"c": 1}}}`, then `fmt` names ' +
    "the leaf `c` (`simple`), `log.a.b.c` (`full`), `b.c` (`parent`) or `log.c` (`root`). `fmt` can also be a " +
    "template with `{parent_list[i]}`, `{parent_rlist[i]}`, `{current}`, `{sep}`, `{prefix}` and `{suffix}`, and " +
    "`fmt_array` has `{index}` too. If `depth` or `expand_array` leaves a list or an object whole, its key counts " +
    "as its own parent, as in `log.user.user`. The `_node` patterns must match a leaf's whole key, and the `_path` " +
    "patterns the start of its path, such as `log.a.b.c`. With `jmes` and `output`, the result is expanded only if " +
    "`expand=True`.",
  params,
  effects: ({ key, jmes, output, expand, mode }) => ({
    reads: key,
    writes: jmes.converted && output.converted && !expand.isGiven ? output : "any",
    mode,
  }),
  check({ jmes, output }, checker) {
    if (!output.text || jmes.isGiven) return;
    checker.warn(
      "noEffect",
      output,
      "output names the result of jmes, and does nothing without it",
      "use prefix, or e_set with json_parse",
    );
  },
  examples: [
    {
      code: 'e_json("log")',
      record: { log: '{"user": {"id": 7}, "tags": ["new"]}' },
      gives: { log: '{"user": {"id": 7}, "tags": ["new"]}', id: "7", tags_0: "new" },
    },
    {
      code: 'e_json("log", fmt="full", sep="_", exclude_node="token")',
      record: { log: '{"user": {"id": 7, "token": "t"}}' },
      gives: { log: '{"user": {"id": 7, "token": "t"}}', log_user_id: "7" },
    },
    {
      code: 'e_json("log", jmes="max(hops[*].ms)", output="slowest")',
      record: { log: '{"hops": [{"ms": 4}, {"ms": 31}]}' },
      gives: { log: '{"hops": [{"ms": 4}, {"ms": 31}]}', slowest: "31" },
    },
  ],
  explain(settings, context) {
    const { key, jmes } = settings;
    const expansion = expansionOf(settings, context);
    return explainField(key, (text) =>
      aboutJson(key, text, jmes, (found) => (expansion ? aboutLeaves(found, expansion) : [])),
    );
  },
  prepare: jsonExtraction,
});

export function jsonExtraction(settings: Settings<typeof params>, context: Context): (record: LogRecord) => void {
  const { key, jmes, output, jmes_ignore_none: ignoresNone, mode } = settings;
  const expansion = expansionOf(settings, context);
  const expander = expansion && new Expander(expansion);
  const writeLeaves = expander?.textWriter(mode, key);
  return (record) => {
    const json = record.json(key);
    if (!json) return;
    if (!jmes) return writeLeaves?.(record, json);
    const result = tryQuery(jmes, json);
    if (result === undefined || (result === null && ignoresNone)) return;
    expander?.findInValue(result);
    if (output && !expander?.hasFound(output)) record.write(output, result ?? "", mode);
    expander?.write(record, mode, key);
  };
}

/** Undefined where the result of the query is written whole. */
function expansionOf(settings: Settings<typeof params>, { dialect }: Context): Expansion | undefined {
  const { key, depth, sep, prefix, suffix, jmes, output } = settings;
  if (!(settings.expand ?? !(jmes && output))) return undefined;
  return {
    root: key.name,
    depth,
    sep,
    prefix,
    suffix,
    repeatsContainers: REPEATING_DIALECTS.includes(dialect.name),
    opensArrays: settings.expand_array,
    leafName: settings.fmt,
    elementName: settings.fmt_array,
    includeNode: settings.include_node,
    excludeNode: settings.exclude_node,
    includePath: settings.include_path,
    excludePath: settings.exclude_path,
  };
}
