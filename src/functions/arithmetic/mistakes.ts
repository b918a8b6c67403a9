import type { Argument, CheckedCall, Checker } from "../../language/checks/behaviour.js";

const isVaryingText = ({ kind, constant, text }: Argument) =>
  kind === "text" && constant === undefined && text === undefined;

export function checkSum(values: readonly Argument[], checker: Checker, call: CheckedCall): void {
  if (values.length < 2 || values.every(({ constant }) => constant !== undefined)) return;
  const sources = () => values.map((value) => checker.source(value)).join(", ");
  const hasWords = values.some(({ text }) => text !== undefined && !/^[1-9][\d.]*$/.test(text));
  if (values.some(({ kind }) => kind === "text") && values.some(({ kind }) => kind === "number")) {
    const write = hasWords ? `str_join("", ${sources()})` : `op_sum(${sources()})`;
    return checker.warn("textArithmetic", call, "op_add cannot add text and a number, so this fails every record", {
      write,
    });
  }
  if (hasWords || !values.every((value) => value.field !== undefined || value.text !== undefined)) return;
  const message = 'fields are read as text, which op_add joins: "1" and "2" give "12"';
  const write = `op_sum(${sources()})`;
  checker.warn("textArithmetic", call, message, { hint: `write ${write} to add, or str_join("", …) to join`, write });
}

export function checkProduct(factors: readonly Argument[], checker: Checker): void {
  const text = factors.find(isVaryingText);
  const other = factors.find((factor) => factor !== text);
  if (!text || !other) return;
  const isRepeated =
    other.kind === undefined ||
    typeof other.constant === "number" ||
    (other.kind === "number" && other.constant === undefined);
  const effect = isRepeated ? 'repeats: "5" times 3 is "555"' : "cannot multiply by this, so every record fails";
  const subject = text.field === undefined ? "this is text" : "a field is read as text";
  checker.warn("textArithmetic", text, `${subject}, which op_mul ${effect}`, {
    write: `ct_float(${checker.source(text)})`,
  });
}
