// By default `e_json` names each leaf by its own key. The kernel then finds the leaves of most documents by itself.
import { kernel } from "../../../kernel/kernel.js";
import { Kind, Register, Row } from "../../../kernel/layout.js";
import { keyOfRow } from "../../../record/field-list.js";
import { tokenValue } from "../../../record/json-tokens.js";
import { type Key, keyFromData } from "../../../record/key.js";
import type { Mode } from "../../../record/mode.js";
import type { LogRecord } from "../../../record/record.js";
import type { Naming } from "./layout.js";
import { leafTemplate } from "./template.js";

export function usesOwnNames(naming: Naming): boolean {
  const { leafName, prefix, suffix, includeNode, excludeNode, includePath, excludePath } = naming;
  const isFiltered = includeNode ?? excludeNode ?? includePath ?? excludePath;
  return leafName === leafTemplate("simple") && prefix === "" && suffix === "" && !isFiltered;
}

/** Gives a function that writes the leaves of the document just scanned. It gives false for one that it cannot. */
export function leafWriter(depth: number, mode: Mode, source: Key): (record: LogRecord) => boolean {
  const writeOther = (record: LogRecord, row: number) => {
    const key = keyOfRow(row);
    if (!key.followsNameRule) return;
    const { words } = kernel;
    const [kind, start, end] = [words[row + Row.Kind]!, words[row + Row.Start]!, words[row + Row.End]!];
    if ((kind & Kind.Form) === Kind.Text) record.writeRange(keyFromData(key), kind, start, end, mode, source);
    else record.write(keyFromData(key), tokenValue(record, kind, start, end), mode, source);
  };
  return (record) => {
    if (kernel.words[Register.Nesting]! > depth) return false;
    const first = kernel.call.gatherLeaves(record.keepsTypes ? 0 : 1) >> 2;
    if (first === 0) return false;
    record.writeRows(first, first + kernel.words[Register.Length]! * Row.Size, writeOther);
    return true;
  };
}
