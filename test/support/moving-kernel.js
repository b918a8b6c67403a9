// Makes what is rare in the kernel happen at every chance: the memory grows, blocks move, what was released is
// overwritten, and names are forgotten. That holds for all requests after this module has been imported.
import { Register } from "#dist/kernel/layout.js";
import { Lease } from "#dist/kernel/lease.js";

const NEEDS_NO_ROOM =
  /^(open|find(Bytes?|PairValue)|skip\w+|may\w+|\w+StillToCome|fromUtf16|narrow|forgetNames|linkRows|appendNewRows|lastVarint|read(Field|Kind|Value)|eraseField|checkValue)$/;
const WRITES_OUTPUT = /^(enlarge|beginJsonObject|write(?!Integer)\w+)$/;
const WRITES_TAPE = /^(scan|push|cut|read)/;
const [TOP, LIMIT] = [1, 2];
/** JavaScript asks for room only where these seem to be full. */
const LIMITS_IN_JAVASCRIPT = [Register.ArenaLimit, Register.OutputLimit];
const LARGEST_MOVED = 1 << 16;

function moving(exports, host) {
  const { memory } = exports;
  const homes = new Map();
  let words = new Int32Array(memory.buffer);
  let limits = [0, 0];

  /** A small block takes turns between its own start and a place a little further on. */
  function move(block) {
    const [start, top, limit] = words.subarray(block, block + 3);
    if (!homes.has(limit)) homes.set(limit, start);
    if (top - start > LARGEST_MOVED) return;
    const moved = homes.get(limit) + (start === homes.get(limit) ? LARGEST_MOVED : 0);
    new Uint8Array(memory.buffer).copyWithin(moved, start, top);
    words.set([moved, moved + top - start], block);
  }

  function call(name, args) {
    const [block, size] = args;
    if (WRITES_OUTPUT.test(name)) move(Register.OutputStart);
    if (WRITES_TAPE.test(name)) move(Register.TapeStart);
    const released = words[Register.ArenaTop];
    new Uint8Array(memory.buffer).fill(0xee, released, Math.min(released + 256, words[Register.ArenaLimit]));
    const hasRoom = /^(enlarge|continueElsewhere)$/.test(name) && words[block + TOP] + size <= words[block + LIMIT];
    const result = hasRoom ? undefined : exports[name](...args);
    // This voids the views as growth does.
    memory.grow(0);
    host.grown();
    return result;
  }

  const wrapped =
    (name, needsRoom) =>
    (...args) => {
      LIMITS_IN_JAVASCRIPT.forEach((register, index) => (words[register] = limits[index]));
      try {
        return needsRoom ? call(name, args) : exports[name](...args);
      } finally {
        if (words.length === 0) words = new Int32Array(memory.buffer);
        limits = LIMITS_IN_JAVASCRIPT.map((register) => words[register]);
        for (const register of LIMITS_IN_JAVASCRIPT) words[register] = 0;
      }
    };
  const functions = Object.keys(exports).map((name) => [name, wrapped(name, !NEEDS_NO_ROOM.test(name))]);
  return { ...Object.fromEntries(functions), memory };
}

WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
  construct(Instance, [module, imports]) {
    const instance = new Instance(module, imports);
    return imports?.host?.grown ? { exports: moving(instance.exports, imports.host) } : instance;
  },
});

Lease.prototype.evictNamesIfMany = function () {
  this.instance.forgetNames();
};

// An instance that was made earlier must not be used again, so its lease never ends.
new Lease();
