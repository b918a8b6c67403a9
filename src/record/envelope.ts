import type { Value } from "../values/value.js";
import type { FieldList } from "./field-list.js";
import type { Section } from "./section.js";
import type { Source } from "./workspace.js";

/** Where a record stands in its request. A codec extends it with what it needs to write the record again. */
export interface Arrival {
  /** Counted from 0. */
  readonly position: number;
  /** Its bytes in the kernel's memory. */
  readonly start: number;
  readonly end: number;
  /** It is no log, but something that travels among them, such as a metric. It goes on as it is, uncounted. */
  readonly isPassenger?: boolean;
  /** What it holds, where it has no bytes or they can come in another order when it is sent again. */
  unorderedContent?(): Value | undefined;
}

/**
 * What a protocol carries around a record: single values such as `__time__`, and sections of named values such as
 * those of `__tag__:NAME`. It is as it came, and decodes nothing until it is asked.
 */
export interface Envelope {
  /** Whether the name is protocol data here, with a value or without. Any other name is an ordinary field. */
  owns(name: string): boolean;
  /** The names of its single values, and of those among them that hold whatever text the sender chose. */
  readonly names: readonly string[];
  readonly freeTexts: readonly string[];
  /** A single value that no rule wrote. It may follow from those that were `written`. */
  read(name: string, written?: WrittenTexts): string | undefined;
  /** Gives `text` as that single value will read. Throws a `RuleError` where the protocol cannot carry it. */
  accept(name: string, text: string): string;
  /** Always the same ones, in the same order. */
  sections(): readonly Section[];
  /** Stands for the free texts and the sections that it has in common with other records, where there are such. */
  readonly shared?: object;
  /** Whether `scan` is true of any range of the request that holds the others, which are this record's alone. */
  someOwnRange(scan: QuickScan): boolean;
  /** Whether one of the record's fields leaves as an attribute, where the protocol has those. */
  isAttribute?(row: number): boolean;
  /** Changes a copy of the record as its encoder would, where protocol data is also a field. */
  prepareToShow?(fields: FieldList, changes: EnvelopeChanges | undefined): void;
}

/** Looks at a range of the request without decoding it. That holds values which `source` reads, or else it is JSON. */
export type QuickScan = (start: number, end: number, source?: Pick<Source, "mayHaveSecrets">) => boolean;

/** The single values that rules changed: the new text, or null where it was dropped. */
export type WrittenTexts = ReadonlyMap<string, string | null>;

/** What rules changed of one record's envelope. */
export interface EnvelopeChanges {
  readonly texts?: WrittenTexts | undefined;
  /** In place of the envelope's own. */
  readonly sections?: readonly Section[] | undefined;
}

/** What the functions on protocol data need of a `LogRecord`. */
export interface Enveloped {
  readonly fields: FieldList;
  readonly owner: object;
  readonly envelope: Envelope | undefined;
  envelopeChanges: EnvelopeChanges | undefined;
  isChanged: boolean;
}
