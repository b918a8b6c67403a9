import { kernel } from "../../kernel/kernel.js";
import { Fault, Kind, Register, Row } from "../../kernel/layout.js";
import { protobufFault } from "../../kernel/protobuf-reader.js";
import type { FieldList } from "../../record/field-list.js";
import { editedChildren, formOf, valueOf } from "../../record/row-values.js";
import type { Workspace } from "../../record/workspace.js";
import { RuleError } from "../../runtime/errors.js";
import { isDict, type Value } from "../../values/value.js";

/** Vector's decoder has a limit on recursion, of which each level of a value uses some. */
const NESTING_BUDGET = 96;
const MAP_COST = 3;
const LIST_COST = 2;

/** The last second of chrono, Vector's calendar. */
export const LATEST_SECOND = 8_210_266_876_799;

const TOO_DEEP = "the record is nested deeper than Vector takes";
const FAULTS = new Map([
  [Fault.TooDeep, TOO_DEEP],
  [Fault.NoKind, "Vector cannot carry a value of no kind"],
  [Fault.NotANumber, "Vector cannot carry NaN"],
  [Fault.BadTimestamp, "Vector cannot carry a timestamp that is out of range"],
]);

/** Throws where Vector's source would panic on a field, drop it or refuse its request. */
export function checkFields({ workspace, first, end }: FieldList, cost = MAP_COST): void {
  for (let row = first; row < end; row += Row.Size) {
    if (kernel.words[row + Row.Name] && formOf(row) !== Kind.Text) checkValue(workspace, row, cost);
  }
}

export function checkValue(workspace: Workspace, row: number, cost = MAP_COST): void {
  const form = formOf(row);
  if (form === Kind.Edited) {
    const children = editedChildren(workspace, row);
    checkFields(children, spend(cost, children.isList ? LIST_COST : MAP_COST));
  }
  if (form === Kind.Held || form === Kind.Json) checkWritten(valueOf(workspace, row), cost);
  if (form !== Kind.Encoded) return;
  const { words, call } = kernel;
  if (call.checkValue(words[row + Row.Start]!, words[row + Row.End]!, NESTING_BUDGET - cost, MAP_COST, LIST_COST, 1))
    return;
  const message = FAULTS.get(words[Register.Fault]!);
  throw message === undefined ? protobufFault() : new RuleError(message);
}

function checkWritten(value: Value, cost: number): void {
  if (!isDict(value) && !Array.isArray(value)) return;
  const inside = spend(cost, isDict(value) ? MAP_COST : LIST_COST);
  for (const item of value.values()) checkWritten(item, inside);
}

function spend(cost: number, more: number): number {
  if (cost + more > NESTING_BUDGET) throw new RuleError(TOO_DEEP);
  return cost + more;
}
