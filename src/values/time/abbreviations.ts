import { lazy } from "../../runtime/lazy.js";
import { formatOffset } from "./offset.js";

/** Intl has long names for all zones, but short ones only for those of America. These are IANA's short ones. */
const byLongName = lazy(() => {
  const seasons: Record<string, readonly [standard: string, summer?: string]> = {
    Alaska: ["AKST", "AKDT"],
    Atlantic: ["AST", "ADT"],
    "Australian Central": ["ACST", "ACDT"],
    "Australian Eastern": ["AEST", "AEDT"],
    "Australian Western": ["AWST", "AWDT"],
    British: ["GMT", "BST"],
    Central: ["CST", "CDT"],
    "Central Africa": ["CAT"],
    "Central European": ["CET", "CEST"],
    "Central Indonesia": ["WITA"],
    Chamorro: ["ChST"],
    China: ["CST", "CDT"],
    "Coordinated Universal": ["UTC"],
    Cuba: ["CST", "CDT"],
    "East Africa": ["EAT"],
    Eastern: ["EST", "EDT"],
    "Eastern European": ["EET", "EEST"],
    "Eastern Indonesia": ["WIT"],
    "Greenwich Mean": ["GMT"],
    "Hawaii-Aleutian": ["HST", "HDT"],
    "Hong Kong": ["HKT", "HKST"],
    India: ["IST"],
    Irish: ["IST"],
    Israel: ["IST", "IDT"],
    Japan: ["JST", "JDT"],
    Korean: ["KST", "KDT"],
    "Mexican Pacific": ["MST", "MDT"],
    Moscow: ["MSK", "MSD"],
    Mountain: ["MST", "MDT"],
    "New Zealand": ["NZST", "NZDT"],
    Newfoundland: ["NST", "NDT"],
    Pacific: ["PST", "PDT"],
    Pakistan: ["PKT", "PKST"],
    Philippine: ["PST", "PDT"],
    "American Samoa": ["SST"],
    "South Africa": ["SAST"],
    // The Unicode data has renamed some zones over the years.
    Taipei: ["CST", "CDT"],
    Taiwan: ["CST", "CDT"],
    "West Africa": ["WAT"],
    "Western European": ["WET", "WEST"],
    "Western Indonesia": ["WIB"],
    Yukon: ["MST"],
  };
  return new Map(Object.entries(seasons));
});

const LONG_NAME = /^(.+?)(?: Standard| (Daylight|Summer))? Time$/;

/** A zone that has no abbreviation goes by its offset, as in IANA's data: `+08`, `+0545`. */
export function abbreviate(longName: string, offset: number): string {
  const [, region = "", summer] = LONG_NAME.exec(longName) ?? [];
  return byLongName().get(region)?.[summer ? 1 : 0] ?? formatOffset(offset, "").replace(/(?<=^...)00$/, "");
}
