// What the kernel imports.

/** The memory has grown, so JavaScript's views of it are void. */
export declare function grown(): void;

/** Throws. */
export declare function outOfMemory(): void;

/** The `CharacterClass` of a code point, by the same tables as regular expressions use. */
export declare function classify(codePoint: u32): u32;
