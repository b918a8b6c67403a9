// The door to the kernel: the instance that is in use, and the views of its memory.
import { readFileSync } from "node:fs";
import { afterTimeOut } from "../runtime/deadline.js";
import { LoglatheError, messageOf, RuleError } from "../runtime/errors.js";
import type { Exports } from "./exports.js";
import { CharacterClass, Register } from "./layout.js";

/** The methods behind `toString` and `write`, which cost a third less than those on short text. */
export interface Bytes extends Buffer {
  latin1Slice(start: number, end: number): string;
  ucs2Slice(start: number, end: number): string;
  ucs2Write(text: string, start: number, length: number): number;
}

interface Door {
  call: Exports;
  bytes: Bytes;
  words: Int32Array;
  view: DataView;
  /** Changes whenever the ids of names become void: when they are evicted, and with the instance. */
  namesVersion: number;
}

/**
 * Valid inside `Lease.run` and `withScratch`. Any call may replace the views, so read them anew after one.
 * It starts empty, because V8 compiles a property that was assigned only once as a constant.
 */
export const kernel = {} as Door;

const MiB = 1024 * 1024;
const WORD = /[\p{L}\p{N}_]/u;
// eslint-disable-next-line no-control-regex -- Python counts these four as white space
const SPACE = /[\p{White_Space}\x1c-\x1f]/u;

let compiled: WebAssembly.Module | undefined;
let versions = 0;
const instances = new WeakMap<Exports, Instance>();

// A time-out can strike after the memory has grown, and before the kernel has said so.
afterTimeOut(() => {
  if (kernel.bytes?.length === 0) instances.get(kernel.call)!.renewViews();
});

/** Has later instances run another build of the kernel, such as the one that checks its bounds. */
export function useKernelBuild(path: string | URL): void {
  compiled = new WebAssembly.Module(readFileSync(path));
}

/** One instance of the kernel, with a memory of its own. */
export class Instance {
  /** Memory cannot shrink, so such an instance is not used again. */
  hasGrown = false;
  private readonly call: Exports;
  private namesVersion = ++versions;
  private views: Pick<Door, "bytes" | "words" | "view">;

  constructor() {
    this.call = instantiate({ grown: () => this.renewViews(), outOfMemory, classify });
    this.views = viewsOf(this.call);
    instances.set(this.call, this);
    this.call.open(Math.random() * 2 ** 32);
  }

  get isSelected(): boolean {
    return kernel.call === this.call;
  }

  select(): void {
    if (!this.isSelected) Object.assign(kernel, this.views, { call: this.call, namesVersion: this.namesVersion });
  }

  /** For the selected instance, while it has no rows. */
  forgetNames(): void {
    kernel.namesVersion = this.namesVersion = ++versions;
    this.call.forgetNames();
  }

  /** For the selected instance, once its memory has grown. */
  renewViews(): void {
    this.hasGrown = true;
    Object.assign(kernel, (this.views = viewsOf(this.call)));
  }
}

function viewsOf({ memory: { buffer } }: Exports) {
  return { bytes: Buffer.from(buffer) as Bytes, words: new Int32Array(buffer), view: new DataView(buffer) };
}

function instantiate(host: Record<string, unknown>): Exports {
  if (typeof WebAssembly === "undefined") {
    throw cannotStart("this Node has none; start it without --jitless, which may be in NODE_OPTIONS");
  }
  try {
    if (!compiled) useKernelBuild(new URL("kernel.wasm", import.meta.url));
    return new WebAssembly.Instance(compiled!, { host }).exports as Exports;
  } catch (error) {
    if (!(error instanceof RangeError)) throw cannotStart(`${messageOf(error)}; it needs a CPU with SSE4.1 or NEON`);
    throw cannotStart(
      "it cannot reserve its 10 GiB of address space, of which it uses little; lift the cap (ulimit -v, LimitAS), " +
        "or set NODE_OPTIONS=--disable-wasm-trap-handler",
    );
  }
}

function cannotStart(reason: string): LoglatheError {
  return new LoglatheError("platform", `loglathe needs WebAssembly, and ${reason}`);
}

function outOfMemory(): never {
  const mebibytes = Math.round(kernel.words[Register.LargestBlock]! / MiB);
  throw new RuleError(`the record needs more than the ${mebibytes} MiB that one may take`, undefined, "limit");
}

function classify(codePoint: number): number {
  const character = String.fromCodePoint(codePoint);
  return WORD.test(character) ? CharacterClass.Word : SPACE.test(character) ? CharacterClass.Space : 0;
}
