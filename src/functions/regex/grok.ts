import type { Context } from "../../language/context.js";
import type { Declaration, Invocation } from "../../language/declaration.js";
import { expression, followResource } from "../../language/declare.js";
import { optional } from "../../language/parameter.js";
import { constant, type Expr } from "../../language/plan.js";
import { checked, dict, flag, text } from "../../language/types.js";
import { type Definitions, expandGrok } from "./grok-expansion.js";
import { patternsFile } from "./grok-file.js";
import { checkGrok } from "./mistakes.js";

const definitions = checked("dict", (value, context): Definitions => {
  const entries = [...dict.convert(value, context)];
  return new Map(entries.map(([name, definition]) => [String(name), text.convert(definition, context)]));
});

const withoutFile = expression({
  name: "grok",
  summary: "A regular expression made of named patterns, to use wherever one is taken.",
  details:
    "`%{NAME}` stands for a pattern, and `%{NAME:field}` captures it as a named group. " +
    "What it captures is text: the type in `%{INT:field:int}` is ignored. " +
    "`escape=True` makes the text around them literal. `extend` adds or replaces patterns, and so does " +
    "`patterns_file`, which is loglathe's own: a file in Logstash's format, relative to the rules file. " +
    "`loglathe functions --grok` lists the built-in patterns.",
  params: {
    pattern: text,
    escape: optional(flag, false),
    extend: optional(definitions, null),
    patterns_file: optional(text, null),
  },
  returns: "text",
  check: ({ pattern, escape }, checker) => checkGrok(pattern, escape.converted !== false, checker),
  examples: [
    { code: 'regex_select("peer 2001:db8::7 left", grok("%{IP}"))', gives: "2001:db8::7" },
    { code: 'regex_select(\'[warn] got {"ids": [1, 2]}.\', grok("%{EXTRACTJSON}"))', gives: '{"ids": [1, 2]}' },
    {
      code: 'regex_select("(OPS-12)", grok("(%{TICKET:id})", escape=True, extend={"TICKET": "[A-Z]+-%{POSINT}"}))',
      gives: "OPS-12",
    },
    { code: 'grok("%{POSTFIX_QUEUEID:queue_id}", patterns_file="patterns/postfix")' },
  ],
  prepare({ pattern, escape, extend }) {
    const source = expandGrok(pattern, escape, extend ?? new Map());
    return () => source;
  },
});

/** The definitions of `patterns_file`, and over them those of `extend`. */
function withFile(invocation: Invocation, path: Expr): Expr {
  const open = (args: { patterns_file: string }, context: Context) => patternsFile(args.patterns_file, context);
  const fromFile = followResource(open, { ...invocation, args: { patterns_file: path } });
  const merge = (file: Definitions, extend: Definitions | null) => new Map([...file, ...(extend ?? [])]);
  return invocation.folder.check(constant(merge), [fromFile, invocation.args.extend as Expr], invocation.site);
}

export const grok: Declaration = {
  ...withoutFile,
  kind: "expression",
  lower(invocation) {
    const path = invocation.args.patterns_file as Expr;
    const hasFile = path.kind !== "constant" || path.value !== null;
    const args = hasFile ? { ...invocation.args, extend: withFile(invocation, path) } : invocation.args;
    return withoutFile.lower({ ...invocation, args }) as Expr;
  },
};
