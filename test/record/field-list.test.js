import t from "tap";
import { ndjson } from "#dist/formats/json/lines.js";
import { mapRecords } from "#dist/formats/reading.js";
import { keyOfRow, NO_ROW } from "#dist/record/field-list.js";
import { keyOf } from "#dist/record/key.js";
import { seeded } from "../support/random.js";

const random = seeded();
const namesOf = (list) => list.rows().map((row) => keyOfRow(row).name);

/** Edits a list and a plain array of names alike. Gives the first step at which they differ. */
function firstDifference(list, plain) {
  const earlier = [];
  const width = plain.length + 5;
  for (let step = 0; step < 600; step++) {
    const name = `f${random.below(width)}`;
    const { id } = keyOf(name);
    const isThere = plain.includes(name);
    if (list.find(id) !== (isThere ? list.rows()[plain.lastIndexOf(name)] : NO_ROW)) return step;
    if (list.size !== plain.length) return step;
    if (random.chance(0.5)) {
      if (list.remove(id) !== isThere) return step;
      plain = plain.filter((other) => other !== name);
    } else if (!isThere) {
      list.append(id);
      plain = [...plain, name];
    }
    if (random.chance(0.01)) {
      earlier.push([list, plain]);
      list = list.copy();
      if (random.chance(0.5)) list.takeIndex();
    }
  }
  const isSame = ([list, plain]) => namesOf(list).join() === plain.join();
  return [...earlier, [list, plain]].every(isSame) ? undefined : "the end";
}

function differenceWith(names) {
  const line = Buffer.from(`{${names.map((name) => `"${name}":0`)}}`);
  return mapRecords(ndjson, line, {}, ({ fields }) => firstDifference(fields, names));
}

t.test("a list is edited as a plain array is, however wide, and leaves its copies alone", async (t) => {
  for (const width of [0, 5, 40, 400]) {
    const names = Array.from({ length: width }, (_, index) => `f${index}`);
    t.strictSame(differenceWith(names), [undefined], `${width} fields`);
    t.strictSame(differenceWith([...names, "f0", "f3", "f0"]), [undefined], `${width} fields, and some names again`);
  }
});
