import type { Observer, Point } from "../../language/observer.js";
import { counted } from "../../runtime/plural.js";

interface Operation {
  readonly point: Point;
  isReached: boolean;
}

/** Which operations of the rules, at any depth, some test has run. */
export class Coverage {
  /** By file, and then by place: each test compiles the rules anew. */
  private readonly files = new Map<string, Map<string, Operation>>();

  get isComplete(): boolean {
    return [...this.files.values()].every((operations) => [...operations.values()].every((it) => it.isReached));
  }

  observerOf(file: string): Observer {
    const operations = this.files.get(file) ?? new Map<string, Operation>();
    this.files.set(file, operations);
    return {
      declare(point) {
        if (point.kind !== "operation" || operations.has(placeOf(point))) return;
        operations.set(placeOf(point), { point, isReached: false });
      },
      enter(point) {
        operations.get(placeOf(point))!.isReached = true;
      },
    };
  }

  /** For each file a count, and the lines not reached. What stands inside those is not listed again. */
  describe(): string[] {
    return [...this.files].flatMap(([file, operations]) => {
      if (operations.size === 0) return [];
      const missed = [...operations.values()].filter(({ isReached }) => !isReached).map(({ point }) => point);
      const outermost = missed.filter(({ parent }) => !parent || operations.get(placeOf(parent))?.isReached);
      return [
        `${file}: ${operations.size - missed.length} of ${counted(operations.size, "operation")} reached`,
        ...outermost.map((point) => `  ${file}:${point.line}:${point.column}: no test reached ${describePoint(point)}`),
      ];
    });
  }
}

function placeOf({ span }: Point): string {
  return `${span.start}-${span.end}`;
}

/** Without its arguments, which can hold a password. */
function describePoint({ text, line }: Point): string {
  const lastLine = line + text.split("\n").length - 1;
  return (/\w+/.exec(text)?.[0] ?? "this") + (lastLine > line ? ` (lines ${line} to ${lastLine})` : "");
}
