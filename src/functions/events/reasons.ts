import { describeField, type Explain, explainField, miss } from "../../language/reasons.js";
import type { Key } from "../../record/key.js";
import type { LogRecord } from "../../record/record.js";
import { excerpt } from "../../runtime/errors.js";
import type { Query } from "../../values/jmespath/index.js";
import { aboutJson } from "../structured/reasons.js";
import type { Elements } from "./elements.js";

/** Why a record is not split. */
export function explainSplit(key: Key, query: Query | null, find: (record: LogRecord) => Elements): Explain {
  const explain = explainField(key, (text) =>
    query
      ? aboutJson(key, text, query, () => [miss("nothing to split: what jmes finds has no elements")])
      : [miss(`nothing to split: ${describeField(key, text)}`, `the field ${excerpt(key.name)} has nothing to split`)],
  );
  const explainSingle = explainField(key, (text) =>
    query || text.trimStart().startsWith("[")
      ? []
      : [miss(`the separator does not cut the field ${excerpt(key.name)}`)],
  );
  return (record) => {
    const { length } = find(record);
    return length > 1 ? [] : (length === 1 ? explainSingle : explain)(record);
  };
}
