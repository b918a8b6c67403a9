/**
 * A configuration as any of its formats gives it. A scalar is the text that was written, and becomes a number or a
 * boolean where the schema wants one: `salt: 007` keeps its zeros, and `workers = "2"` counts.
 */
export type Node = Null | Scalar | List | Mapping | Blocks;

interface Null {
  readonly kind: "null";
  readonly line: number;
}

export interface Scalar {
  readonly kind: "scalar";
  /** Where the text begins: for a multi-line string, below its opening mark. */
  readonly line: number;
  /** How many characters stand before the text on its line, where that is known. */
  readonly indent?: number;
  readonly text: string;
  /** Whether YAML takes it for text, which only the records of a rule test need to know. */
  readonly isText?: boolean;
}

interface List {
  readonly kind: "list";
  readonly line: number;
  readonly items: readonly Node[];
}

export interface Mapping {
  readonly kind: "map";
  readonly line: number;
  /** A key may repeat here; the schema refuses that. */
  readonly entries: readonly Entry[];
}

export interface Entry {
  readonly key: string;
  readonly line: number;
  readonly value: Node;
}

/** HCL's blocks of one type. Only the schema knows whether they mean a list or a map. */
export interface Blocks {
  readonly kind: "blocks";
  readonly line: number;
  readonly blocks: Block[];
}

export interface Block {
  readonly labels: readonly string[];
  readonly body: Mapping;
}

export const MAX_DEPTH = 100;
