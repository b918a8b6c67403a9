import { resource } from "../../language/declare.js";
import { optional, orNone, type Parameter } from "../../language/parameter.js";
import { checked, text } from "../../language/types.js";
import { logstoreSource } from "../../resources/logstore.js";
import { Refresher } from "../../resources/refresh.js";
import { RuleError } from "../../runtime/errors.js";
import { toDateTime } from "../../values/time/parse.js";
import { clockOf } from "../datetime/declare.js";
import { nameList } from "../delimited/types.js";
import { query } from "../search/predicate.js";
import { BACK_OFF, filterOf, FILTERS, picks, scheduleOf, seconds, secret } from "./types.js";

/** In Unix seconds. `end` is what the word means. */
function moment(end: (now: number) => number): Parameter<number> {
  return checked('time, "begin" or "end"', (value, context) => {
    if (value === "begin") return -Infinity;
    if (value === "end") return end(context.now() / 1000);
    const clock = clockOf(context);
    return toDateTime(value, clock).instant(clock.zone);
  });
}

export const resLogLogstorePull = resource({
  name: "res_log_logstore_pull",
  summary: "Makes a table of the logs in a local export of a logstore.",
  details:
    "`stores.logstores` names the NDJSON or CSV file; `endpoint` and the keys are not used. With `primary_keys` a " +
    "later log replaces an earlier one, or removes it if it matches `delete_data`; with `upsert_data` only matching " +
    "logs are added. With `to_time=None` the file is checked for a change every `fetch_interval` seconds.",
  params: {
    endpoint: text,
    ak_id: secret,
    ak_secret: secret,
    project: text,
    logstore: text,
    fields: picks,
    from_time: optional(orNone(moment(Math.floor)), "begin"),
    to_time: optional(orNone(moment(() => Infinity)), "end"),
    ...FILTERS,
    primary_keys: optional(nameList, null),
    upsert_data: optional(query, null),
    delete_data: optional(query, null),
    max_retry_back_off: BACK_OFF.max_retry_back_off,
    fetch_interval: optional(seconds, 2),
    base_retry_back_off: BACK_OFF.base_retry_back_off,
  },
  examples: [
    {
      code: 'res_log_logstore_pull("", "", "", "ops", "leases", ["ip", "host"], to_time=None, primary_keys="ip")',
      stores: { logstores: { leases: "leases.ndjson" } },
    },
  ],
  open({ project, logstore, from_time: from, to_time: to, ...args }, context) {
    const { stores } = context;
    const exports = new Map(Object.entries(stores.logstores ?? {}));
    const file = exports.get(`${project}/${logstore}`) ?? exports.get(logstore);
    if (file === undefined) {
      throw new RuleError(`no export of ${project}/${logstore} is configured`, "name its file in stores.logstores");
    }
    const primaryKeys = args.primary_keys?.map(({ name }) => name) ?? [];
    if (args.delete_data && primaryKeys.length === 0) throw new RuleError("delete_data needs primary_keys");
    const pull = {
      picks: args.fields,
      primaryKeys,
      period: [from ?? -Infinity, to ?? Infinity] as const,
      keeps: filterOf(args),
      upserts: args.upsert_data,
      deletes: args.delete_data,
    };
    const schedule = scheduleOf(to === null ? args.fetch_interval : 0, args);
    return new Refresher(logstoreSource(file, pull, stores), schedule, context);
  },
});
