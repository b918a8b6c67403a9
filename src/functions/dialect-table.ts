import type { Dialect } from "../language/context.js";
import type { Family } from "../language/declaration.js";

/** What one vendor's language is made of. */
export interface DialectTable extends Pick<Dialect, "commentMarks" | "allowsAdjacentCalls" | "isTrue"> {
  readonly service: string;
  /** Where they differ; null for a function that it lacks. */
  readonly namesOfSlsFunctions?: Readonly<Record<string, string | null>>;
  readonly own: readonly Family[];
  /** Functions of SLS that it has too, unless one of its own has the name. Every dialect has the extensions. */
  readonly borrowed: readonly Family[] | "all";
}
