import { arenaMark, copyOut, releaseArena } from "../kernel/arena.js";
import { kernel } from "../kernel/kernel.js";
import { Kind, Register } from "../kernel/layout.js";
import { withScratch } from "../kernel/lease.js";
import { writeText } from "../kernel/text.js";
import { encodeUtf8 } from "../values/utf8.js";
import type { Run } from "./codec.js";

/** Appends to the kernel's output, which can move as it grows. So a place in it is an offset, and not an address. */
export class Output {
  get length(): number {
    const { words } = kernel;
    return words[Register.OutputTop]! - words[Register.OutputStart]!;
  }

  set length(length: number) {
    const { words } = kernel;
    words[Register.OutputTop] = words[Register.OutputStart]! + length;
  }

  /** The address of an offset, until the next write. */
  addressOf(offset: number): number {
    return kernel.words[Register.OutputStart]! + offset;
  }

  /** Appends `count` bytes that are yet to be written, and gives their address. */
  take(count: number): number {
    if (kernel.words[Register.OutputTop]! + count > kernel.words[Register.OutputLimit]!) {
      kernel.call.enlarge(Register.OutputStart, count);
    }
    const { words } = kernel;
    const address = words[Register.OutputTop]!;
    words[Register.OutputTop] = address + count;
    return address;
  }

  byte(value: number): void {
    const address = this.take(1);
    kernel.bytes[address] = value;
  }

  append(bytes: Uint8Array): void {
    const address = this.take(bytes.length);
    kernel.bytes.set(bytes, address);
  }

  /** Appends a range of the kernel's memory. */
  copy(start: number, end: number): void {
    kernel.call.writeBytes(start, end);
  }

  /** Appends again the records of a run. */
  repeatRun({ ranges }: Run): void {
    for (let index = 0; index < ranges.length; index += 2) {
      this.copy(this.addressOf(ranges[index]!), this.addressOf(ranges[index + 1]!));
    }
  }

  /** As UTF-8, with the bytes that lone surrogates stand for. Where valid text is demanded, use `toWellFormed` first. */
  text(text: string): void {
    const start = writeText(text);
    if (kernel.words[Register.Kind]! & Kind.Surrogates) this.append(encodeUtf8(text));
    else this.copy(start, arenaMark());
    releaseArena(start);
  }

  /** What `write` appends, in memory of its own, and not in the output. */
  aside(write: () => void): Buffer {
    return withScratch(() => {
      const start = this.length;
      write();
      return copyOut(this.addressOf(start), this.addressOf(this.length));
    });
  }
}
