import { dirname, resolve } from "node:path";
import { DIALECT_NAMES, type DialectName } from "../functions/dialect-names.js";
import type { Observer } from "../language/observer.js";
import { OUTAGE_POLICIES, STORE_DEFAULTS } from "../language/stores.js";
import type { StoreEvent, StoreOptions, StoreSettings } from "../language/stores.js";
import { excerpt } from "../runtime/errors.js";
import { DEFAULT_LIMITS, type Limits } from "../runtime/limits.js";
import type { WarningListener } from "../runtime/warnings.js";
import { didYouMean } from "../values/nearest.js";
import { zoneNamed } from "../values/time/zone.js";

export const TYPE_POLICIES = ["text", "keep"] as const;
export const ERROR_POLICIES = ["keep", "route", "drop"] as const;
export type ErrorPolicy = (typeof ERROR_POLICIES)[number];

export interface CompileOptions {
  /** Default `sls`. */
  dialect?: DialectName;
  /** What `${name}` and `res_local` read. */
  params?: Readonly<Record<string, string>>;
  /** The zone of times that name none. Default UTC. */
  timezone?: string;
  /** Whether a written number, boolean, list or dict becomes `text` (default), or may `keep` its type. */
  types?: (typeof TYPE_POLICIES)[number];
  /** What becomes of a record whose rule fails. Default `keep`. */
  onError?: ErrorPolicy;
  limits?: Partial<Limits>;
  stores?: StoreOptions;
  /** Told of each load, round trip and failure at a store. */
  onStoreEvent?: (event: StoreEvent) => void;
  /** Told once of each doubt about the data, such as an ambiguous zone. Default `process.emitWarning`. */
  onWarning?: WarningListener;
  /** Makes every function that reaches a file or a store a compile error, for rules that are not trusted. */
  offline?: boolean;
  /** What diagnostics call the rule text. */
  fileName?: string;
  /** The clock, in milliseconds since 1970. */
  now?: () => number;
  /** @internal For rules that stand in another file: what is added to each column. */
  indent?: number;
  /** @internal For `check`: loads local files, and leaves every other resource unloaded, so no record can run. */
  loadsFilesOnly?: boolean;
  /** @internal The most of the kernel's memory that one record may need at once. */
  kernelBytes?: number;
  /** @internal Follows each record through the rules, for `--explain`, `--profile` and coverage. */
  observer?: Observer;
}

/** An option of `compile` has a value that it cannot have. */
export class OptionError extends TypeError {
  override readonly name = "OptionError";
}

export function checkOptions({ dialect, types, onError, timezone, limits = {}, stores = {} }: CompileOptions): void {
  checkChoice("dialect", dialect, DIALECT_NAMES);
  checkChoice("types", types, TYPE_POLICIES);
  checkChoice("onError", onError, ERROR_POLICIES);
  checkStores(stores, onError);
  if (timezone !== undefined && !isTimeZone(timezone)) {
    throw new OptionError(`the time zone ${excerpt(timezone)} is unknown; give an IANA name, such as Asia/Shanghai`);
  }
  for (const [name, limit] of Object.entries(limits)) {
    checkChoice("a limit", name, Object.keys(DEFAULT_LIMITS));
    if (!Number.isSafeInteger(limit) || limit <= 0)
      throw new OptionError(`the limit ${name} must be a positive integer`);
  }
}

function checkStores(stores: StoreOptions, onError: ErrorPolicy | undefined): void {
  checkChoice("stores.onUnavailable", stores.onUnavailable, OUTAGE_POLICIES);
  if (stores.onUnavailable === "mark" && onError === "drop") {
    throw new OptionError(
      "records cannot be marked for a store's outage while failed ones are dropped: all would be lost",
    );
  }
  for (const name of Object.keys(STORE_DEFAULTS) as (keyof typeof STORE_DEFAULTS)[]) {
    const least = ["cacheMilliseconds", "refreshMilliseconds", "fullRefreshMilliseconds"].includes(name) ? 0 : 1;
    const amount = stores[name] ?? least;
    if (!Number.isInteger(amount) || amount < least || amount >= 2 ** 31) {
      throw new OptionError(`stores.${name} must be an integer from ${least} to ${2 ** 31 - 1}`);
    }
  }
}

export function storeSettings({ stores = {}, fileName = "rules", onStoreEvent }: CompileOptions): StoreSettings {
  const given = Object.fromEntries(Object.entries(stores).filter(([, value]) => value !== undefined));
  const folder = resolve(stores.folder ?? dirname(fileName));
  return { ...STORE_DEFAULTS, ...given, folder, report: onStoreEvent ?? (() => undefined) };
}

function checkChoice(option: string, value: string | undefined, choices: readonly string[]): void {
  if (value === undefined || choices.includes(value)) return;
  const hint = didYouMean(String(value), choices) ?? `the choices are ${choices.join(", ")}`;
  throw new OptionError(`${option} cannot be ${excerpt(String(value))}: ${hint}`);
}

export function isTimeZone(name: string): boolean {
  try {
    zoneNamed(name);
    return true;
  } catch {
    return false;
  }
}
