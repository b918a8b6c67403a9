/** Lower-case texts of which every match holds at least one. */
export type Clause = readonly string[];

/** Nearly any text holds a single character. */
export const SHORTEST_LITERAL = 2;

// One atom that is not a group, and a quantifier, in the plain syntax that the user-agent rules keep to.
const ATOM = /\\.|\[(?:\\.|[^\]\\])*\]|./sy;
const QUANTIFIER = /(?:[*+?]|\{\d+(?:,\d*)?\})\??/y;
const MAY_BE_ABSENT = /^(?:[*?]|\{0)/;
/** An escaped mark, a plain character, or a letter in both cases, such as `[Ss]`. */
const LITERAL_ATOM = /^(?:\\([^\da-z])|([^\\[.^$])|\[([a-z])\3\])$/i;
const BEYOND_PLAIN_SYNTAX = /\(\?[^:]|\\[cxu\d]|[^ -~]/;

/** Clauses that every match of a regular expression satisfies, the most telling first. */
export function requiredLiterals(source: string): Clause[] {
  if (BEYOND_PLAIN_SYNTAX.test(source)) return [];
  let position = 0;

  function take(token: RegExp): string {
    token.lastIndex = position;
    const taken = token.exec(source)?.[0] ?? "";
    position += taken.length;
    return taken;
  }

  function alternatives(): Clause[] {
    const branches = [sequence()];
    while (source[position] === "|") {
      position++;
      branches.push(sequence());
    }
    return branches.length === 1 ? branches[0]! : satisfiedByAny(branches);
  }

  function group(): Clause[] {
    position += source.startsWith("(?:", position) ? 3 : 1;
    const clauses = alternatives();
    position++;
    return clauses;
  }

  function sequence(): Clause[] {
    const clauses: Clause[] = [];
    let run = "";
    const endRun = () => {
      if (run.length >= SHORTEST_LITERAL) clauses.push([run.toLowerCase()]);
      run = "";
    };
    while (position < source.length && source[position] !== "|" && source[position] !== ")") {
      const inner = source[position] === "(" ? group() : undefined;
      const atom = inner ? null : LITERAL_ATOM.exec(take(ATOM));
      const quantifier = take(QUANTIFIER);
      const isRequired = !MAY_BE_ABSENT.test(quantifier);
      if (isRequired && inner) clauses.push(...inner);
      if (isRequired && atom) run += atom[1] ?? atom[2] ?? atom[3]!;
      if (quantifier || !atom) endRun();
    }
    endRun();
    return clauses.sort((one, other) => shortest(other) - shortest(one));
  }

  return alternatives();
}

/** A clause that holds one clause of each branch is satisfied whichever branch matches. */
function satisfiedByAny(branches: readonly Clause[][]): Clause[] {
  if (branches.some((clauses) => clauses.length === 0)) return [];
  const length = Math.max(...branches.map((clauses) => clauses.length));
  return Array.from({ length }, (_, rank) => branches.flatMap((clauses) => clauses[rank] ?? clauses[0]!));
}

function shortest(clause: Clause): number {
  return clause.reduce((least, literal) => Math.min(least, literal.length), Infinity);
}
