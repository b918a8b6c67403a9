import { join } from "node:path";
import t from "tap";
import { folderWith } from "../support/folder.js";
import { replaceFile, running } from "../support/stores.js";

const [SHALLOW, DEEP] = ['{"id": 1, "plan": "a"}\n', '{"id": 1, "plan": [[[["b"]]]]}\n'];
const RULES = {
  "what is derived from a file":
    'e_set("plan", dct_get(json_parse(res_file("data", "text", 0.01, 0.01, 0.01)), "plan"))',
  "the rows of a source": `e_table_map(res_log_logstore_pull("", "", "", "", "data", ["id", "plan"], to_time=None,
    fetch_interval=0.01, max_retry_back_off=0.01), "id", "plan")`,
};

for (const [name, rules] of Object.entries(RULES)) {
  t.test(`${name}: each of two programs loads under its own limits`, async (t) => {
    const folder = folderWith(t, { data: SHALLOW });
    const limited = (limits) => running(t, rules, { limits, stores: { folder, logstores: { data: "data" } } });
    const [strict, lenient] = [limited({ nesting: 3 }), limited({})];
    for (const program of [lenient, strict]) t.match(await program.one({ id: 1 }), { plan: "a" });

    const outcomes = [strict.next({ kind: "loadFailed" }), lenient.next({ isChanged: true })];
    replaceFile(join(folder, "data"), DEEP);
    t.match(await Promise.all(outcomes), [{ message: /over the limit nesting \(3\)/ }, { kind: "loaded" }]);
    t.match([await strict.one({ id: 1 }), await lenient.one({ id: 1 })], [{ plan: "a" }, { plan: '[[[["b"]]]]' }]);

    const [refused, loaded] = await Promise.allSettled([{ nesting: 3 }, {}].map((limits) => limited(limits).one()));
    t.match([refused, loaded], [{ reason: { name: "StoreError" } }, { status: "fulfilled" }], "at the first load too");
  });
}
