import type * as Mmdb from "mmdb-lib";
import { RuleError } from "../runtime/errors.js";
import { lazyPackage } from "../runtime/lazy.js";
import { asBuffer } from "../values/utf8.js";

const mmdb = lazyPackage<typeof Mmdb>("mmdb-lib");

const DECODED_ENTRIES = 20_000;

interface Named {
  readonly names?: Readonly<Record<string, string | undefined>>;
}

interface Operator {
  readonly isp?: string;
  readonly autonomous_system_organization?: string;
}

/** An entry of a City, Country, ISP or ASN database. */
export interface Place extends Operator {
  readonly country?: Named;
  readonly subdivisions?: readonly Named[];
  readonly city?: Named;
  readonly location?: { readonly latitude?: number; readonly longitude?: number };
  readonly traits?: Operator;
}

export class GeoDatabase {
  private readonly reader: Mmdb.Reader<Mmdb.Response>;

  constructor(bytes: Uint8Array) {
    // Many addresses lead to one entry, and decoding it is most of the cost.
    const decoded = new Map<string | number, unknown>();
    const cache = {
      get: (offset: string | number) => decoded.get(offset),
      set(offset: string | number, entry: unknown) {
        if (decoded.size >= DECODED_ENTRIES) decoded.clear();
        decoded.set(offset, entry);
      },
    };
    const { Reader } = mmdb();
    try {
      this.reader = new Reader(asBuffer(bytes), { cache });
    } catch {
      const hint = "IPIP's and IP2Location's own formats are not read; use an .mmdb edition";
      throw new RuleError("the geo database is not in the MaxMind format", hint);
    }
  }

  /** `address` is valid. An unknown one gives a place of which nothing is known. */
  find(address: string): Place {
    // The reader would take the first 32 bits for an IPv4 address.
    if (this.reader.metadata.ipVersion === 4 && address.includes(":")) return {};
    return (this.reader.get(address) as Place | null) ?? {};
  }
}
