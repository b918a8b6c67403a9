import type { Context } from "../../language/context.js";
import type { Declaration, Invocation } from "../../language/declaration.js";
import { expression, followResource } from "../../language/declare.js";
import { optional, type Parameter, perRecord, unlessEmpty } from "../../language/parameter.js";
import { constant, type Expr } from "../../language/plan.js";
import { checked, oneOf, text } from "../../language/types.js";
import { fileSource } from "../../resources/file.js";
import { GeoDatabase, type Place } from "../../resources/geo.js";
import { DEFAULT_BACK_OFF, Refresher } from "../../resources/refresh.js";
import { excerpt, RuleError } from "../../runtime/errors.js";
import { didYouMean } from "../../values/nearest.js";
import { type Dict, Float, type Value } from "../../values/value.js";
import { formatAddress, parseAddress, parseIPv4 } from "../ip/address.js";
import { picks } from "./types.js";

type Fact = (place: Place, language: string) => Value;
/** The keys of a result, each with how to tell its value. */
export type Facts = readonly (readonly [key: string, fact: Fact])[];

const VENDOR_DATABASE = "SLS-GeoIP";
const IPV4_MAPPED = 0xffffn;

const nameOf = (part: Place["city"], language: string) => part?.names?.[language] ?? part?.names?.en ?? "";
const degrees = (number: number | undefined) => (number === undefined ? "" : new Float(number));

const country: Fact = (place, language) => nameOf(place.country, language);
const province: Fact = (place, language) => nameOf(place.subdivisions?.[0], language);
const city: Fact = (place, language) => nameOf(place.city, language);
const latitude: Fact = ({ location }) => degrees(location?.latitude);
const longitude: Fact = ({ location }) => degrees(location?.longitude);
const operator: Fact = (place) => {
  const { isp, autonomous_system_organization: organization } = { ...place.traits, ...place };
  return isp ?? organization ?? "";
};

const FACTS = new Map<string, Fact>(
  Object.entries({
    ...{ country, province, city, isp: operator, lat: latitude, lon: longitude },
    country_en: (place: Place) => country(place, "en"),
    province_en: (place: Place) => province(place, "en"),
    city_en: (place: Place) => city(place, "en"),
    // As CLS calls them.
    ...{ provider: operator, latitude, longitude },
  }),
);

export function factsNamed(...names: string[]): Facts {
  return names.map((name) => [name, factNamed(name)]);
}

function factNamed(name: string): Fact {
  const fact = FACTS.get(name);
  if (fact) return fact;
  const names = [...FACTS.keys()];
  throw new RuleError(`${excerpt(name)} is not one of ${names.join(", ")}`, didYouMean(name, names));
}

export const keptFacts: Parameter<Facts> = checked(picks.type, (value, context) => {
  const names = typeof value === "string" ? value.split(",").map((name) => name.trim()) : value;
  return picks.convert(names, context).map(([name, key]) => [key, factNamed(name)]);
});

export type Locate = (address: string) => Dict;

function locator(bytes: Uint8Array, facts: Facts, { stores }: Context): Locate {
  const database = new GeoDatabase(bytes);
  const language = stores.geoLanguage ?? "en";
  return (address) => {
    const place = database.find(normalize(address));
    const result: Dict = new Map();
    for (const [key, fact] of facts) result.set(key, fact(place, language));
    return result;
  };
}

function normalize(text: string): string {
  if (parseIPv4(text) !== undefined) return text;
  const address = parseAddress(text.trim());
  if (!address) throw new RuleError(`${excerpt(text)} is not an IP address`);
  const { bits, value } = address;
  return value >> 32n === IPV4_MAPPED ? formatAddress(32, value & 0xffffffffn) : formatAddress(bits, value);
}

/** The dict of one address or, with a separator, a dict of them. */
export function locateAll(addresses: string, separator: string | null, locate: Locate): Dict {
  if (separator === null) return locate(addresses);
  const each = addresses.split(separator).map((address) => address.trim());
  return new Map(each.filter((address) => address !== "").map((address) => [address, locate(address)]));
}

/** The bytes of `stores.geo_database`, kept fresh. */
function configuredDatabase(invocation: Invocation): Expr {
  const open = (_: unknown, context: Context) => {
    const { stores } = context;
    if (stores.geoDatabase === undefined) {
      throw new RuleError("no geo database is configured", "set stores.geo_database to the path of an .mmdb file");
    }
    const schedule = { ...DEFAULT_BACK_OFF, interval: stores.refreshMilliseconds };
    return new Refresher(fileSource(stores.geoDatabase, stores), schedule, context);
  };
  return followResource(open, { ...invocation, args: {} });
}

/** Null stands for the configured database. */
const database: Parameter<Uint8Array | null> = checked(`bytes or "${VENDOR_DATABASE}"`, (value) => {
  if (value instanceof Uint8Array || value === VENDOR_DATABASE) return value === VENDOR_DATABASE ? null : value;
  throw new RuleError(`expected "${VENDOR_DATABASE}" or the bytes of a database`, 'read it with format="binary"');
});

const PLACE_FACTS = factsNamed("country", "province", "city");
const ALL_FACTS = [...PLACE_FACTS, ...factsNamed("country_en", "province_en", "city_en", "isp", "lat", "lon")];

const withDatabase = expression({
  name: "geo_parse",
  summary: "Tells where an IP address is, from a MaxMind-format database.",
  details:
    "By default it reads `stores.geo_database`, and gives country, province, city, their `_en` forms, isp, lat and " +
    "lon. With a database's bytes in `ip_db`, it gives only the first three. `keep_fields` picks any of them, and " +
    'a `(name, new_name)` pair renames one. What is not known is `""`. With `ip_sep` the text holds several ' +
    "addresses, and the result has a dict for each. `provider` has no effect.",
  params: {
    ip: perRecord(text),
    ip_db: optional(database, VENDOR_DATABASE),
    keep_fields: optional(keptFacts, null),
    provider: optional(oneOf("ipip", "ip2location", "maxmind"), "ipip"),
    ip_sep: perRecord(unlessEmpty(text, null)),
  },
  examples: [
    { code: 'geo_parse(v("client"), keep_fields=("country", ("city", "town")))', stores: { geoDatabase: "city.mmdb" } },
    { code: 'geo_parse(v("forwarded_for"), ip_db=res_file("city.mmdb", format="binary"), ip_sep=",")' },
  ],
  prepare({ ip_db: bytes, keep_fields: kept }, context) {
    if (!bytes) throw new RuleError(`"${VENDOR_DATABASE}" must be given as a constant`);
    const locate = locator(bytes, kept ?? PLACE_FACTS, context);
    return ({ ip, ip_sep: separator }) => locateAll(ip, separator, locate);
  },
});

export const geoParse = {
  ...withDatabase,
  lower(invocation: Invocation) {
    const args = { ...invocation.args } as Record<string, Expr>;
    const isNone = (argument: Expr | undefined) => argument?.kind === "constant" && argument.value === null;
    if (isNone(args.ip_db)) {
      args.ip_db = configuredDatabase(invocation);
      if (isNone(args.keep_fields)) args.keep_fields = constant(ALL_FACTS);
    }
    return withDatabase.lower({ ...invocation, args });
  },
} as Declaration;

/** For a dialect's `geo_parse`, which has no parameter for a database: gives what `locator` does. */
export function configuredLocator(invocation: Invocation, kept: Expr, defaults: Facts): Expr {
  const { folder, site, context } = invocation;
  const prepare = (bytes: Uint8Array, facts: Facts | null) => locator(bytes, facts ?? defaults, context);
  return folder.check(constant(prepare), [configuredDatabase(invocation), kept], site);
}
