import type { Value } from "../values/value.js";
import type { FieldList } from "./field-list.js";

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

/** What a protocol carries around a record, which rules know as `__time__`, `__topic__` and `__tag__:NAME`. */
export interface Envelope {
  /** Whether the name is protocol data here, with a value or without. Any other name is an ordinary field. */
  owns(name: string): boolean;
  /** The names that have a value. */
  names(): string[];
  read(name: string): string | undefined;
  /** Throws a `RuleError` where the protocol cannot carry `text` under that name. */
  validate(name: string, text: string): void;
  /** Changes a copy of the record as its encoder would, where protocol data is also a field. */
  prepareToShow?(fields: FieldList, changes: EnvelopeChanges | undefined): void;
}

/** The protocol data that rules changed for one record: the new text, or null where it was dropped. */
export type EnvelopeChanges = ReadonlyMap<string, string | null>;
