import { type ShownRecord, toNdjson } from "../formats/json/shown.js";
import type { Transformed } from "../formats/transform.js";
import { counted } from "../runtime/plural.js";
import { describeChange, diffRecords, type FieldChange, parseRecords, type RecordChange } from "./diff.js";
import { showName } from "./show.js";

/** Names can come from the data, so their number needs a bound. */
const MOST_FIELDS = 1000;
const OTHER_FIELDS = "(other fields)";

const FATES = ["the same", "changed", "newly dropped", "newly kept", "newly failed", "no longer failed"] as const;
type Fate = (typeof FATES)[number];

/** What a change of rules does to the records of a recording or a file, one by one and in total. */
export class Comparison {
  private readonly fates = new Map<Fate, number>(FATES.map((fate) => [fate, 0]));
  private readonly fields = new Map<string, { added: number; removed: number; changed: number }>();

  /** Counts what old and new rules made of one batch, and gives the lines that show where they differ. */
  add(placeOf: (position: number) => string, before: Transformed, after: Transformed): string[] {
    const [olds, news] = [byPosition(before), byPosition(after)];
    return olds.flatMap((old, position) => {
      const changes = changesBetween(old, news[position]!);
      const fate = changes.length === 0 ? "the same" : fateOf(old, news[position]!);
      this.fates.set(fate, this.fates.get(fate)! + 1);
      if (changes.length === 0) return [];
      const lines = changes.flatMap((change) => {
        if (change.kind !== "changed") return describeChange(change);
        for (const field of change.fields) this.count(field);
        return [...(old.length > 1 ? [`part ${change.index}:`] : []), ...describeChange(change)];
      });
      return [`${placeOf(position)}: ${fate}`, ...lines.map((line) => `  ${line}`), ""];
    });
  }

  totals(): string[] {
    const fates = [...this.fates].filter(([fate, count]) => count > 0 || fate === "the same" || fate === "changed");
    const all = fates.reduce((sum, [, count]) => sum + count, 0);
    const summary = `${counted(all, "record")}: ${fates.map(([fate, count]) => `${count} ${fate}`).join(", ")}`;
    if (this.fields.size === 0) return [summary];
    const row = (name: string, ...cells: (string | number)[]) =>
      `${cells.map((cell) => String(cell).padStart(9)).join("")}  ${name}`;
    const rows = [...this.fields]
      .map(([name, counts]) => ({ name, ...counts, sum: counts.added + counts.removed + counts.changed }))
      .sort((one, other) => other.sum - one.sum)
      .map(({ name, added, removed, changed }) => row(name, added, removed, changed));
    return [summary, "", row("field", "added", "removed", "changed"), ...rows];
  }

  private count({ name, before, after }: FieldChange): void {
    const shown = showName(name);
    const label = this.fields.size < MOST_FIELDS || this.fields.has(shown) ? shown : OTHER_FIELDS;
    if (!this.fields.has(label)) this.fields.set(label, { added: 0, removed: 0, changed: 0 });
    this.fields.get(label)![before === undefined ? "added" : after === undefined ? "removed" : "changed"]++;
  }
}

/** What each record that arrived became. */
function byPosition({ counts, records }: Transformed): ShownRecord[][] {
  const results = Array.from({ length: counts.in }, (): ShownRecord[] => []);
  for (const record of records) results[record.position]!.push(record);
  return results;
}

function changesBetween(before: readonly ShownRecord[], after: readonly ShownRecord[]): RecordChange[] {
  const [old, now] = [toNdjson(before), toNdjson(after)];
  return old.equals(now) ? [] : diffRecords(parseRecords(old), parseRecords(now));
}

function fateOf([old]: readonly ShownRecord[], [now]: readonly ShownRecord[]): Fate {
  if (!now) return "newly dropped";
  if (now.error && !old?.error) return "newly failed";
  if (!old) return "newly kept";
  return old.error && !now.error ? "no longer failed" : "changed";
}
