import type { SkippedWrite } from "../../record/skipped-write.js";
import { show, showName } from "../../recordings/show.js";

export function describeSkip(write: SkippedWrite, { showsValue }: { showsValue: boolean }): string {
  if ("notFound" in write)
    return `no match: the store has nothing under ${showsValue ? write.notFound.map((part) => show(part)).join(", ") : "the key"}`;
  const { key, text, mode } = write;
  const subject = `not written: ${showName(key.name)}${showsValue && text !== null ? ` = ${show(text)}` : ""}`;
  if (text === null) return `${subject}, because the value is None`;
  if (key.isFromData) return `${subject}, because a name from the data cannot set it`;
  if (text === "" && mode.skipsEmpty) return `${subject}, because the mode ${mode.name} skips an empty value`;
  return `${subject}, because the mode ${mode.name} keeps a field that ${mode.replaces === "none" ? "exists" : "has a value"}`;
}
