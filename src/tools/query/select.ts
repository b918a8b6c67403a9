import { levelsOf, spelling, splitAtCommas, type Token, type Tokens } from "./tokens.js";

/** The outline of one SELECT: as much as it takes to rewrite it. */
export interface Select {
  readonly start: number;
  readonly items: readonly Item[];
  readonly hasFrom: boolean;
  /** Where FROM belongs. */
  readonly itemsEnd: number;
  readonly groupKeys: readonly Tokens[];
  /** Where ORDER BY belongs. */
  readonly bodyEnd: number;
  /** Without their directions. */
  readonly orderKeys: readonly Tokens[];
}

export interface Item {
  readonly expression: Tokens;
  readonly alias: string | undefined;
}

const BODY = ["from", "where", "group", "having", "window", "qualify"];
const TAIL = ["order", "limit", "offset", "fetch"];
const ENDS = ["select", "union", "intersect", "except", ";"];
const CLAUSES = [...BODY, ...TAIL, ...ENDS];
/** After these, a clause's word is something else: `is distinct from`, `within group`, `as limit`. */
const NOT_BEFORE_CLAUSE = ["distinct", "within", "as", "."];
const DIRECTIONS = ["asc", "desc", "nulls"];

export function selectsIn(tokens: Tokens): Select[] {
  return levelsOf(tokens).flatMap((level) => {
    const clauses = clausesOf(level);
    return clauses.flatMap(({ word }, index) => (word.text === "select" ? [outline(clauses, index)] : []));
  });
}

/** The position of the item that a key of GROUP BY or ORDER BY stands for, or -1. */
export function itemOf({ items }: Select, key: Tokens): number {
  const spelt = spelling(key);
  if (/^\d+$/.test(spelt)) return Number(spelt) - 1;
  const named = items.findIndex(({ alias }) => alias?.toLowerCase() === spelt);
  return named === -1 ? items.findIndex(({ expression }) => spelling(expression) === spelt) : named;
}

/** Whether the item stands for many columns: `*`, `log.*`, `columns(…)`. */
export function isWildcard({ expression }: Item): boolean {
  return levelsOf(expression).some((level) =>
    level.some(({ text }, index) => {
      if (text === "columns") return level[index + 1]?.text === "(";
      return text === "*" && (level[index - 1]?.text === "." || (level === expression && index === 0));
    }),
  );
}

interface Clause {
  readonly word: Token;
  readonly tokens: Token[];
}

function clausesOf(level: Tokens): Clause[] {
  const clauses: Clause[] = [];
  level.forEach((token, index) => {
    if (
      CLAUSES.includes(token.text) &&
      (token.text === "select" || !NOT_BEFORE_CLAUSE.includes(level[index - 1]?.text ?? ""))
    )
      clauses.push({ word: token, tokens: [] });
    else clauses.at(-1)?.tokens.push(token);
  });
  return clauses;
}

function outline(clauses: readonly Clause[], index: number): Select {
  const select = clauses[index]!;
  const rest = clauses.slice(index + 1);
  const end = rest.findIndex(({ word }) => ENDS.includes(word.text));
  const own = end === -1 ? rest : rest.slice(0, end);
  const body = own.filter(({ word }) => BODY.includes(word.text));
  const keys = (name: string) => splitAtCommas(own.find(({ word }) => word.text === name)?.tokens.slice(1) ?? []);
  const endOf = ({ word, tokens }: Clause) => (tokens.at(-1) ?? word).end;
  return {
    start: select.word.start,
    items: splitAtCommas(select.tokens.slice(select.tokens[0]?.text === "distinct" ? 1 : 0)).map(toItem),
    // DuckDB lets FROM come first.
    hasFrom: [clauses[index - 1], ...own].some((clause) => clause?.word.text === "from"),
    itemsEnd: endOf(select),
    groupKeys: keys("group"),
    bodyEnd: endOf(body.at(-1) ?? select),
    orderKeys: keys("order").map((key) => {
      const direction = key.findIndex(({ text }) => DIRECTIONS.includes(text));
      return direction > 0 ? key.slice(0, direction) : key;
    }),
  };
}

function toItem(tokens: Tokens): Item {
  const [before, last] = [tokens.at(-2), tokens.at(-1)!];
  if (before?.text === "as" && tokens.length > 2) return { expression: tokens.slice(0, -2), alias: last.name };
  // Without AS, a last word is surely an alias only after a call or a lone name.
  const isAlias = before?.text === "(" || (tokens.length === 2 && before?.name !== undefined && before.text !== "not");
  if (!isAlias || last.name === undefined || last.text === "end") return { expression: tokens, alias: undefined };
  return { expression: tokens.slice(0, -1), alias: last.name };
}
