import { Field, type Source } from "../../record/field.js";
import { CONTENT } from "../../record/key.js";
import type { Input } from "./input.js";

/** Payloads that are plain text, each the field `content`. */
export class PlainSource implements Source {
  constructor(private readonly input: Input) {}

  content(start: number, end: number): Field[] {
    return [Field.received(CONTENT, this, start, start, end)];
  }

  value(field: Field): string {
    return this.text(field);
  }

  text({ valueStart, end }: Field): string {
    return this.input.text(valueStart, end);
  }

  members(): undefined {
    return undefined;
  }
}
