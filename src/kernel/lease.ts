// Who may use which instance. A request has one to itself, so requests that wait never see each other's bytes.
import { arenaMark, releaseArena, reserveInput } from "./arena.js";
import { Instance, kernel } from "./kernel.js";
import { Name, Register } from "./layout.js";

const MiB = 1024 * 1024;
export const DEFAULT_LARGEST_BLOCK = 512 * MiB;
/** Each reserves 10 GiB of address space, of which V8 grants about a hundred times that. */
const MOST_LEASES = 32;
const MOST_IDLE = 8;
/** Both are well within the room that names start with. */
const MOST_NAMES = 24_000;
const MOST_SPELLING_BYTES = MiB;

/** The last is used first, so that a process whose requests never wait has just one, and V8 can inline its calls. */
let idle: Instance[] = [];
let leases = 0;
let isLeaseRunning = false;
let isTrimDue = false;
const awaitingLease: (() => void)[] = [];

export class Lease {
  private readonly instance = idle.pop() ?? new Instance();
  private hasEnded = false;

  /** `largestBlock` bounds what one record may need, in bytes. */
  constructor(largestBlock = DEFAULT_LARGEST_BLOCK) {
    leases++;
    this.instance.select();
    const { words } = kernel;
    words[Register.LargestBlock] = Math.min(largestBlock, DEFAULT_LARGEST_BLOCK);
    words[Register.OutputTop] = words[Register.OutputStart]!;
    words[Register.ArenaTop] = words[Register.ArenaStart]!;
  }

  /** Whether work that may wait can take a lease now. */
  static get isVacant(): boolean {
    return leases < MOST_LEASES;
  }

  /** Resolves when a lease has ended. */
  static vacancy(): Promise<void> {
    return new Promise((resolve) => awaitingLease.push(resolve));
  }

  /** Does synchronous work with `kernel` standing for this lease's instance. */
  run<T>(work: () => T): T {
    this.instance.select();
    isLeaseRunning = true;
    try {
      return work();
    } finally {
      isLeaseRunning = false;
    }
  }

  /** Call while no row is in use. Names from the data would otherwise pile up for ever. */
  evictNamesIfMany(): void {
    const { words } = kernel;
    const names = (words[Register.NamesTop]! - words[Register.NamesStart]!) / (Name.Size * 4);
    const spellingBytes = words[Register.SpellingsTop]! - words[Register.SpellingsStart]!;
    if (names > MOST_NAMES || spellingBytes > MOST_SPELLING_BYTES) this.instance.forgetNames();
  }

  end(): void {
    if (this.hasEnded) return;
    this.hasEnded = true;
    leases--;
    if (!this.instance.hasGrown) idle.push(this.instance);
    if (this.instance.hasGrown || idle.length > MOST_IDLE) trimSoon();
    awaitingLease.shift()?.();
  }
}

/** Does synchronous work that needs the kernel for a moment, inside a lease or outside any. It leaves nothing there. */
export function withScratch<T>(work: () => T): T {
  const borrowed = isLeaseRunning ? undefined : selectIdle();
  const mark = arenaMark();
  const written = kernel.words[Register.OutputTop]! - kernel.words[Register.OutputStart]!;
  try {
    return work();
  } finally {
    releaseArena(mark);
    kernel.words[Register.OutputTop] = kernel.words[Register.OutputStart]! + written;
    if (borrowed?.hasGrown) trimSoon();
  }
}

/** The same outside any lease, for a small message that stands in the place of a request. */
export function withInput<T>(bytes: Uint8Array, work: (start: number, end: number) => T): T {
  return withScratch(() => {
    const start = reserveInput(bytes.length);
    kernel.bytes.set(bytes, start);
    return work(start, start + bytes.length);
  });
}

function selectIdle(): Instance {
  const instance = idle.at(-1) ?? (idle[0] = new Instance());
  instance.select();
  kernel.words[Register.LargestBlock] = 2 * DEFAULT_LARGEST_BLOCK;
  return instance;
}

/** Lets go of instances that have grown, for the garbage collector to give their memory back. */
function trimSoon(): void {
  if (isTrimDue) return;
  isTrimDue = true;
  queueMicrotask(() => {
    isTrimDue = false;
    idle = idle.filter(({ hasGrown }) => !hasGrown).slice(-MOST_IDLE);
    selectIdle();
  });
}
