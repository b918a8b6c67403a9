import { OUTAGE_POLICIES, SQL_CONNECTORS, type StoreOptions, UTC_OFFSET } from "../language/stores.js";
import { boolean, choice, duration, durationOrZero, filledText, path, size, text, textFile } from "./scalars.js";
import { dictionary, refined, section, type Setting } from "./setting.js";
import { clientTls } from "./tls.js";

const LARGEST_BYTES = 2 ** 31 - 1;

const bytes = refined(size, (amount, place) => (amount <= LARGEST_BYTES ? amount : place.report("must be under 2GiB")));

const pem = refined(textFile, ({ text }, place) => (text.includes("-----BEGIN") ? text : place.report("is not PEM")));

const utcOffset = refined(text, (offset, place) =>
  UTC_OFFSET.test(offset) ? offset : place.report("must be an offset such as +08:00"),
);

/** As text, since a buffer reaches a worker as bare bytes. */
const redisTls = refined(clientTls, ({ ca, cert, key, serverName }): StoreOptions["redisTls"] => {
  const given = Object.entries({ ca, cert, key, serverName }).filter(([, value]) => value !== undefined);
  return Object.fromEntries(given.map(([name, value]) => [name, String(value)]));
});

const connection = section(
  { address: filledText, username: text, password: text, connector: choice(SQL_CONNECTORS) },
  (keys) => {
    const [address, username] = [keys.required("address"), keys.required("username")];
    const { password = "", connector } = keys.values;
    return address === undefined || username === undefined ? undefined : { address, username, password, connector };
  },
);

const KEYS = {
  cache_lifetime: durationOrZero,
  cache_bytes: bytes,
  deadline: duration,
  try_timeout: duration,
  on_unavailable: choice(OUTAGE_POLICIES),
  load_timeout: duration,
  file_bytes: bytes,
  refresh_interval: durationOrZero,
  full_refresh_interval: durationOrZero,
  redis_tls: redisTls,
  database_ca_file: pem,
  database_utc_offset: utcOffset,
  geo_database: path,
  geo_language: filledText,
  logstores: dictionary(path),
  connections: dictionary(connection),
  s3: section({ region: filledText, path_style: boolean }, ({ values }) => ({
    region: values.region,
    pathStyle: values.path_style,
  })),
};

export const stores = section(KEYS, ({ values }): StoreOptions => ({
  cacheMilliseconds: values.cache_lifetime,
  cacheBytes: values.cache_bytes,
  deadlineMilliseconds: values.deadline,
  tryMilliseconds: values.try_timeout,
  onUnavailable: values.on_unavailable,
  loadMilliseconds: values.load_timeout,
  fileBytes: values.file_bytes,
  refreshMilliseconds: values.refresh_interval,
  fullRefreshMilliseconds: values.full_refresh_interval,
  redisTls: values.redis_tls,
  databaseCa: values.database_ca_file,
  databaseUtcOffset: values.database_utc_offset,
  geoDatabase: values.geo_database,
  geoLanguage: values.geo_language,
  logstores: values.logstores,
  connections: values.connections,
  s3: values.s3,
}));

/** A file with the block alone, or a whole configuration, of which the rest is not read. */
export const storesOfFile: Setting<StoreOptions> = (node, place) => {
  const entryNamed = (name: string) => (node.kind === "map" ? node.entries.find(({ key }) => key === name) : undefined);
  const block = entryNamed("stores");
  if (block) return stores(block.value, place.of("stores", block.line));
  return entryNamed("listeners") ? {} : stores(node, place);
};
