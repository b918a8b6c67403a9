import { alias } from "../../language/alias.js";
import type { Declaration, Family } from "../../language/declaration.js";
import { expression, expressionMacro } from "../../language/declare.js";
import { COMPARISONS } from "../../language/operators.js";
import { oneOrMore, optional, orNone, type Parameter } from "../../language/parameter.js";
import { firstOtherThan } from "../../language/plan.js";
import type { Comparison } from "../../language/syntax/tree.js";
import { anything, flag, fromText, numeric, text } from "../../language/types.js";
import { cached } from "../../runtime/cache.js";
import { excerpt, RuleError } from "../../runtime/errors.js";
import { parseNumber } from "../../values/numbers.js";
import type { Value } from "../../values/value.js";
import { checkNetworkFirst } from "../ip/mistakes.js";
import { contains, type Network, parseNetwork } from "../ip/network.js";
import { opAnd, opIf, opNot, opOr } from "../operator/logic.js";
import { checkComparison, equalityOf } from "../operator/mistakes.js";

const numberIfPossible: Parameter<Value> = {
  type: anything.type,
  convert: (value) => (typeof value === "string" ? (parseNumber(value) ?? value) : value),
};

function comparison(operator: Comparison, relation: string, gives: string): Declaration {
  const { functionName: name, test } = COMPARISONS[operator];
  const isOrder = operator !== "==" && operator !== "!=";
  const operand: Parameter<Value> = isOrder ? numeric : numberIfPossible;
  return expression({
    name,
    summary: `Whether the first number is ${relation} the second. Text is read as a number.`,
    details: isOrder ? "What is not a number fails the record." : "What is not a number is compared as it is.",
    params: { data1: operand, data2: operand },
    returns: "bool",
    // `"1"` and `"1.0"` are equal here, so only other text tells the field's text.
    tests: ({ data1, data2 }) =>
      [data1, data2].some(({ text }) => parseNumber(text ?? "") !== undefined)
        ? undefined
        : equalityOf(operator, data1, data2),
    check: ({ data1, data2 }, checker, call) => checkComparison(operator, data1, data2, checker, call, true),
    examples: [{ code: `${name}("10", "9.0")`, gives }],
    run: ({ data1, data2 }) => test(data1, data2),
  });
}

const opStrEq = expression({
  name: "op_str_eq",
  summary: "Whether the text is `data2`, or one of the alternatives that it lists with `|`.",
  params: { data1: orNone(text), data2: orNone(text), ignore_upper: optional(flag, false) },
  returns: "bool",
  examples: [{ code: 'op_str_eq("Put", "post|put", ignore_upper=True)', gives: "true" }],
  run({ data1, data2, ignore_upper: ignoresCase }) {
    if (data1 === null || data2 === null) return data1 === data2;
    const [given, wanted] = ignoresCase ? [data1.toLowerCase(), data2.toLowerCase()] : [data1, data2];
    return given === wanted || alternativesOf(wanted).has(given);
  },
});

const alternativesOf = cached((list) => new Set(list.split("|")));

const isNull = (value: Value) => value === null || value === "null";

const opNull = expression({
  name: "op_null",
  summary: "Whether the value is `None` or the text `null`.",
  params: { data: anything },
  returns: "bool",
  examples: [{ code: 'op_null(v("user"))', gives: "true" }],
  run: ({ data }) => isNull(data),
});

const opNotnull = expression({
  name: "op_notnull",
  summary: "Whether the value is neither `None` nor the text `null`.",
  params: { data: anything },
  returns: "bool",
  examples: [{ code: 'op_notnull("")', gives: "true" }],
  run: ({ data }) => !isNull(data),
});

const extFirstNotnull = expressionMacro({
  name: "ext_first_notnull",
  summary: 'The first value that is neither `None` nor `""`. Those after it are not computed.',
  params: {
    values: oneOrMore<Value>("value", { type: anything.type, convert: (value) => (value === "" ? null : value) }),
  },
  returns: ({ values }) => values,
  examples: [{ code: 'ext_first_notnull(v("host"), v("node"), "unknown")', record: { host: "" }, gives: "unknown" }],
  expand: ({ values }) => firstOtherThan(null, values),
});

const isSubnetOf = expression({
  name: "is_subnet_of",
  summary: "Whether an address lies in any of the networks, which are listed with commas.",
  params: { subnets: fromText("networks", cached(parseNetworks)), ip: orNone(text) },
  returns: "bool",
  check: ({ subnets, ip }, checker) => checkNetworkFirst(subnets, ip, checker),
  examples: [{ code: 'is_subnet_of("fd00::/8, 10.8.0.0/14", "10.11.0.7")', gives: "true" }],
  run({ subnets, ip }) {
    const address = parseNetwork(ip ?? "");
    return address !== undefined && subnets.some((subnet) => contains(subnet, address));
  },
});

function parseNetworks(list: string): Network[] {
  return list.split(",").map((item) => {
    const network = parseNetwork(item.trim());
    if (!network) throw new RuleError(`${excerpt(item.trim())} is not a network`);
    return network;
  });
}

export const operators: Family = {
  name: "Operators",
  functions: [
    alias(opIf, {
      params: { condition: "condition", data1: "when_true", data2: "when_false" },
      examples: [{ code: 'op_if("0", "on", "off")', gives: "off" }],
    }),
    alias(opAnd, { examples: [{ code: 'op_and("1", "0")', gives: "false" }] }),
    alias(opOr, { examples: [{ code: 'op_or("0", "1")', gives: "true" }] }),
    alias(opNot, { params: { data: "value" }, examples: [{ code: 'op_not("0")', gives: "true" }] }),
    comparison("==", "equal to", "false"),
    comparison("!=", "different from", "true"),
    comparison(">", "greater than", "true"),
    comparison(">=", "at least", "true"),
    comparison("<", "less than", "false"),
    comparison("<=", "at most", "false"),
    opStrEq,
    opNull,
    opNotnull,
    extFirstNotnull,
    alias(extFirstNotnull, {
      name: "op_ifnull",
      details: 'An older name of `ext_first_notnull`. Unlike the function of SLS, it also passes over `""`.',
      examples: [{ code: 'op_ifnull(v("nick"), v("login"))', record: { nick: "", login: "ana" }, gives: "ana" }],
    }),
    isSubnetOf,
  ],
};
