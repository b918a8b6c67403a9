import { Rewrite } from "./rewrite.js";
import { isWildcard, itemOf, type Select, selectsIn } from "./select.js";
import { checkSeriesCalls, padSeries } from "./time-series.js";
import { levelsOf, namesIn, quoteName, spanOf, type Token, tokenize, type Tokens } from "./tokens.js";

const GIVE_ZONES = ["from_unixtime", "from_iso8601_timestamp"];
const PASS_ZONES_ON = [...GIVE_ZONES, "date_trunc", "date_add", "min", "max"];
const OPERATORS = ["=", "<", ">", "<=", ">=", "<>", "!=", "+", "-", "::", "between", "and", "not", "in", "at"];

/** The SQL of the log services, and what it takes for DuckDB to run it. */
export class Translation {
  private readonly tokens: Tokens;
  private readonly selects: readonly Select[];

  constructor(
    readonly query: string,
    private readonly sqlStart: number,
  ) {
    this.tokens = tokenize(query, sqlStart);
    this.selects = selectsIn(this.tokens);
  }

  /** All that may name a field. */
  get names(): Set<string> {
    // A name after a dot counts by itself too, as in `log.host`.
    return new Set([...levelsOf(this.tokens).flat(), ...namesIn(this.tokens)].flatMap(({ name }) => name ?? []));
  }

  get wantsAllFields(): boolean {
    // FROM alone takes every column without a star.
    if (this.selects.length === 0) return true;
    return this.selects.some(({ items }) => items.some(isWildcard));
  }

  tokenWhere(isIt: (token: Token) => boolean): Token | undefined {
    return levelsOf(this.tokens).flat().find(isIt);
  }

  asWritten(): Rewrite {
    return new Rewrite(this.query, this.sqlStart);
  }

  /** `columns` has the column for each name that DuckDB would not find by itself. Throws a `CompileError`. */
  rewrite(columns: ReadonlyMap<string, string> = new Map()): Rewrite {
    const rewrite = this.asWritten();
    compareAsInstants(this.tokens, rewrite);
    checkSeriesCalls(this.tokens, this.selects, this.query);
    for (const select of this.selects) {
      if (!select.hasFrom) rewrite.insert(select.itemsEnd, " from log ");
      groupByAliases(select, rewrite);
      padSeries(select, rewrite);
    }
    for (const { name, ...span } of namesIn(this.tokens)) {
      const column = columns.get(name);
      if (column !== undefined) rewrite.replace(span, quoteName(column));
    }
    return rewrite;
  }
}

/** In `select date_trunc('hour', time) as time group by time`, DuckDB would group by the field. */
function groupByAliases(select: Select, rewrite: Rewrite): void {
  if (select.items.some(isWildcard)) return;
  for (const key of select.groupKeys) {
    const index = itemOf(select, key);
    if (select.items[index]?.alias !== undefined) rewrite.replace(spanOf(key), ` ${index + 1} `);
  }
}

/** A time with a zone of its own is a struct, of which an operator needs the instant. */
function compareAsInstants(tokens: Tokens, rewrite: Rewrite): void {
  const mayKeepZone = (level: Tokens) => level.some(({ text }) => GIVE_ZONES.includes(text));
  for (const level of levelsOf(tokens)) {
    level.forEach((name, index) => {
      const call = level[index + 1];
      if (!PASS_ZONES_ON.includes(name.text) || call?.text !== "(") return;
      if (!levelsOf([name, call]).some(mayKeepZone) || [".", "over", "filter"].includes(level[index + 2]?.text ?? ""))
        return;
      if (![level[index - 1], level[index + 2]].some((token) => OPERATORS.includes(token?.text ?? ""))) return;
      rewrite.insert(name.start, "loglathe_instant(");
      rewrite.insert(call.end, ")");
    });
  }
}
