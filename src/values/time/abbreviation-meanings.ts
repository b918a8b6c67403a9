/** What the abbreviations of zones stand for: hours east of UTC, or a region where the offset has changed lately. */
export type Meaning = number | string;

/** Each has had one meaning in the tz database since 1990. */
const IN_TZ_DATABASE = {
  ...{ UTC: 0, UT: 0, GMT: 0, Z: 0, WET: 0, WEST: 1, CET: 1, CEST: 2, MET: 1, MEST: 2, EET: 2, EEST: 3 },
  ...{ MSK: "Europe/Moscow", MSD: 4, WAT: 1, CAT: 2, SAST: 2, EAT: 3, IDT: 3, PKT: 5, PKST: 6 },
  ...{ WIB: 7, WITA: 8, WIT: 9, HKT: 8, JST: 9, KST: 9, CHST: 10, NZST: 12, NZDT: 13, SST: -11 },
  ...{ AWST: 8, AWDT: 9, ACST: 9.5, ACDT: 10.5, AEST: 10, AEDT: 11, NST: -3.5, NDT: -2.5, ADT: -3 },
  ...{ EST: -5, EDT: -4, MST: -7, MDT: -6, PDT: -7, AKST: -9, AKDT: -8, HST: -10, HDT: -9 },
};

/** The tz database has given these up for numbers, but Java and older systems still write them. */
const STILL_WRITTEN = {
  ...{ BRT: -3, BRST: -2, ART: -3, UYT: -3, CLT: -4, CLST: -3, BOT: -4, COT: -5, PET: -5, VET: "America/Caracas" },
  ...{ TRT: 3, IRST: 3.5, IRDT: 4.5, AZT: 4, GET: 4, MUT: 4, AFT: 4.5, UZT: 5, NPT: 5.75, BDT: 6, MMT: 6.5 },
  ...{ ICT: 7, SGT: 8, MYT: 8, PHT: 8, BNT: 8, PGT: 10, FJT: 12, ALMT: "Asia/Almaty" },
  ...{ SAMT: "Europe/Samara", YEKT: "Asia/Yekaterinburg", OMST: "Asia/Omsk", NOVT: "Asia/Novosibirsk" },
  ...{ KRAT: "Asia/Krasnoyarsk", IRKT: "Asia/Irkutsk", YAKT: "Asia/Yakutsk", VLAT: "Asia/Vladivostok" },
};

export const SINGLE_MEANINGS: ReadonlyMap<string, Meaning> = new Map<string, Meaning>(
  Object.entries({ ...IN_TZ_DATABASE, ...STILL_WRITTEN }),
);

export interface Ambiguity {
  readonly hours: readonly number[];
  /** The meaning that is far commoner than the others, where there is one. */
  readonly usual?: number;
}

export const AMBIGUITIES: ReadonlyMap<string, Ambiguity> = new Map(
  Object.entries({
    CST: { hours: [8, -6, -5] },
    IST: { hours: [5.5, 2, 1] },
    GST: { hours: [4, -2, 10] },
    CDT: { hours: [-5, -4], usual: -5 },
    PST: { hours: [-8, 8], usual: -8 },
    // Java also writes these for Arabia and Bangladesh.
    AST: { hours: [-4, 3], usual: -4 },
    BST: { hours: [1, 6], usual: 1 },
  }),
);

/** What some zones call themselves, though the tz database does not. By the zone's long name. */
export const LOCAL_NAMES: ReadonlyMap<string, string> = new Map([
  ["Arabian Standard Time", "AST"],
  ["Bangladesh Standard Time", "BST"],
  ["Gulf Standard Time", "GST"],
  ["Singapore Standard Time", "SST"],
]);
