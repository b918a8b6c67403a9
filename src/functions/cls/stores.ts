import type { Declaration } from "../../language/declaration.js";
import { expressionMacro, resource } from "../../language/declare.js";
import { optional, unlessEmpty } from "../../language/parameter.js";
import { constant } from "../../language/plan.js";
import { flag, text } from "../../language/types.js";
import { excerpt, RuleError } from "../../runtime/errors.js";
import { didYouMean } from "../../values/nearest.js";
import { tuple } from "../../values/value.js";
import { followDatabase } from "../stores/database.js";
import { configuredLocator, keptFacts, type Locate, locateAll } from "../stores/geo.js";
import { BACK_OFF, scheduleOf, seconds } from "../stores/types.js";

const stores = { connections: { shop: { address: "db.internal", username: "reader", password: "…" } } };

const resRdsMysql = resource({
  name: "res_rds_mysql",
  summary: "Reads the result of a query from the database that `stores.connections` has under `alias`.",
  details:
    "The whole result is read again every `refresh_interval` seconds, or with 0 once. Needs the package `mysql2`.",
  params: {
    alias: text,
    database: text,
    sql: text,
    refresh_interval: optional(seconds, 0),
    ...BACK_OFF,
    update_time_key: unlessEmpty(text, null),
    use_ssl: optional(flag, false),
  },
  examples: [{ code: 'res_rds_mysql("shop", "crm", "select id, plan from users", refresh_interval=60)', stores }],
  open({ alias, sql, update_time_key: updateTimeColumn, ...args }, context) {
    const connections = new Map(Object.entries(context.stores.connections ?? {}));
    const connection = connections.get(alias);
    if (!connection) {
      const hint = didYouMean(alias, connections.keys()) ?? "add it to stores.connections";
      throw new RuleError(`no connection is named ${excerpt(alias)}`, hint);
    }
    const pull = {
      from: { sql },
      picks: null,
      keeps: null,
      primaryKeys: [],
      updateTimeColumn,
      deletedFlagColumn: null,
    };
    return followDatabase({ ...connection, ...args }, pull, scheduleOf(args.refresh_interval, args), context);
  },
});

const geoParse = expressionMacro({
  name: "geo_parse",
  summary: "Tells where an IP address is, from `stores.geo_database`.",
  details:
    "`keep` picks from country, province, city, provider, latitude and longitude. " +
    "Where the text holds several addresses, the result has a dict for each.",
  params: {
    data: text,
    keep: optional(keptFacts, tuple(["country", "province", "city"])),
    ip_sep: optional(text, ","),
  },
  examples: [{ code: 'geo_parse(v("client"), keep="country,city")', stores: { geoDatabase: "city.mmdb" } }],
  expand({ data, keep, ip_sep: separator }, invocation) {
    const locate = configuredLocator(invocation, keep, []);
    return invocation.folder.call(constant(locateOneOrMore), [data, separator, locate], invocation.site);
  },
});

function locateOneOrMore(addresses: string, separator: string, locate: Locate) {
  return locateAll(addresses, separator !== "" && addresses.includes(separator) ? separator : null, locate);
}

export const CLS_STORES: readonly Declaration[] = [resRdsMysql, geoParse];
