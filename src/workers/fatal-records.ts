import { createHash } from "node:crypto";
import { type Pieces, sizeOf } from "../transport/pieces.js";

const MOST_REMEMBERED = 32;

type Reasons = ReadonlyMap<number, string>;

/** Finding the records that end a worker can outlast a shipper's time-out. When the same bytes come again, they are known. */
export class FatalRecords {
  private known: { size: number; digest: string; reasons: Reasons }[] = [];

  remember(request: Pieces, reasons: Reasons): void {
    const digest = digestOf(request);
    const others = this.known.filter((entry) => entry.digest !== digest);
    this.known = [...others, { size: sizeOf(request), digest, reasons }].slice(-MOST_REMEMBERED);
  }

  in(request: Pieces): Reasons | undefined {
    const size = sizeOf(request);
    if (!this.known.some((entry) => entry.size === size)) return undefined;
    const digest = digestOf(request);
    return this.known.find((entry) => entry.digest === digest)?.reasons;
  }
}

function digestOf(request: Pieces): string {
  return request.reduce((hash, piece) => hash.update(piece), createHash("sha256")).digest("base64");
}
