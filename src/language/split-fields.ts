// Finds the splits behind a failed call. All of it runs after the failure, and once for each place.
import { Inference, type Resolution } from "./checks/arguments.js";
import { namesIn } from "./checks/field-names.js";
import type { Context } from "./context.js";
import { contains } from "./diagnostics.js";
import type { Site } from "./plan.js";

export class SplitFields {
  private readonly inference: Inference;
  private readonly clauses = new Map<Site, string[]>();

  constructor(
    private readonly resolution: Resolution,
    context: Context,
  ) {
    this.inference = new Inference(resolution, context);
  }

  /** A clause for each field that is read at `site`, and into which a split before it puts its elements. */
  behind(site: Site): string[] {
    if (!this.clauses.has(site)) this.clauses.set(site, [...new Set(this.describe(site))]);
    return this.clauses.get(site)!;
  }

  private describe({ span }: Site): string[] {
    const read = [...this.resolution.calls.keys()]
      .filter((node) => contains(span, node.span))
      .flatMap((node) => namesIn(this.inference.of(node).call?.effects?.reads ?? []) ?? []);
    return [...this.resolution.nodes].flatMap(([{ kind }, node]) => {
      const split = kind === "split" && node.span.end <= span.start ? this.inference.of(node).call : undefined;
      // An output, where one is given, is named after the field that is split.
      const target = namesIn(split?.effects?.writes ?? [])?.at(-1)?.name;
      if (!split || !read.some(({ name }) => name === target)) return [];
      return `${split.declaration.name} made a record of each element, with that element in ${target}`;
    });
  }
}
