import { kernel } from "./kernel.js";

/** A table that JavaScript compiles and the kernel reads. It is copied to whichever instance needs it. */
export class Resident {
  private knownAddress = 0;
  private namesVersion = 0;

  constructor(private readonly bytes: Uint8Array) {}

  /** Holds within a record, as the id of a name does. */
  get address(): number {
    if (this.namesVersion !== kernel.namesVersion) {
      this.knownAddress = kernel.call.keepWithNames(this.bytes.length);
      kernel.bytes.set(this.bytes, this.knownAddress);
      this.namesVersion = kernel.namesVersion;
    }
    return this.knownAddress;
  }
}
