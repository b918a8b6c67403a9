import { alias } from "../../language/alias.js";
import type { Family } from "../../language/declaration.js";
import { expression } from "../../language/declare.js";
import { index, numeric } from "../../language/types.js";
import { add, divide, floorDivide, multiply } from "../../values/arithmetic.js";
import { RuleError } from "../../runtime/errors.js";
import { isInt } from "../../values/value.js";
import { opMod, opSub, opSum } from "../arithmetic/operations.js";

const operands = { data1: numeric, data2: numeric };
const renamed = { data1: "value1", data2: "value2" } as const;

const opAdd = expression({
  name: "op_add",
  summary: "Adds two numbers. Text is read as a number.",
  params: operands,
  returns: "number",
  examples: [{ code: 'op_add("512", "64")', gives: "576" }],
  run: ({ data1, data2 }) => add(data1, data2),
});

const opMul = expression({
  name: "op_mul",
  summary: "Multiplies two numbers. Text is read as a number.",
  params: operands,
  returns: "number",
  examples: [{ code: 'op_mul("0.25", 1000)', gives: "250.0" }],
  run: ({ data1, data2 }) => multiply(data1, data2),
});

const opDiv = expression({
  name: "op_div",
  summary: "Divides. Two integers give an integer, rounded downwards.",
  params: operands,
  returns: "number",
  examples: [
    { code: 'op_div("404", 100)', gives: "4" },
    { code: 'op_div("404", 100.0)', gives: "4.04" },
  ],
  run: ({ data1, data2 }) => (isInt(data1) && isInt(data2) ? floorDivide(data1, data2) : divide(data1, data2)),
});

const random = expression({
  name: "random",
  summary: "A random integer from `data1` to `data2`, both included. It is not fit for secrets.",
  params: { data1: index, data2: index },
  returns: "number",
  examples: [{ code: "random(1, 6)", gives: /^[1-6]$/ }],
  isVolatile: true,
  run({ data1: least, data2: most }) {
    if (least > most) throw new RuleError(`there is no integer from ${least} to ${most}`);
    if (![least, most, most - least].every(Number.isSafeInteger)) throw new RuleError("the range goes beyond 2^53");
    return least + Math.floor(Math.random() * (most - least + 1));
  },
});

export const arithmetic: Family = {
  name: "Arithmetic",
  functions: [
    opAdd,
    alias(opSub, { params: renamed, examples: [{ code: 'op_sub("512", "64")', gives: "448" }] }),
    opMul,
    opDiv,
    alias(opMod, { params: renamed, examples: [{ code: 'op_mod("404", 100)', gives: "4" }] }),
    opSum,
    random,
  ],
};
