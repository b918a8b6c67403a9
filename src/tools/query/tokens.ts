import type { Span } from "../../language/diagnostics.js";

/** A piece of SQL. What is in brackets is one token, with its own tokens `inside`. */
export interface Token extends Span {
  /** As it is written, but a bare word in lower case. For brackets, the opening one. */
  readonly text: string;
  /** What a bare word or a quoted identifier spells. */
  readonly name?: string;
  readonly inside?: Tokens;
}

export type Tokens = readonly Token[];

const COMMENT = /--.*|\/\*[^]*?\*\//;
const STRING = /[eE]'(?:\\.|''|[^\\'])*'|'(?:''|[^'])*'|\$(?<tag>\w*)\$[^]*?\$\k<tag>\$/;
const NAME = /"(?<quoted>(?:""|[^"])*)"|(?<bare>[\p{L}_][\p{L}\p{N}_$]*)/u;
const OTHER = /\d+(?:\.\d*)?(?:[eE][+-]?\d+)?|::|[<>!]=|<>|\S/;
const TOKEN = new RegExp(`(?<comment>${COMMENT.source})|${STRING.source}|${NAME.source}|${OTHER.source}`, "gu");

/** Cuts up the text from `start` on. It refuses nothing: DuckDB judges the SQL. */
export function tokenize(text: string, start: number): Tokens {
  TOKEN.lastIndex = start;
  const read = (isNested: boolean): { tokens: Token[]; end: number } => {
    const tokens: Token[] = [];
    for (let match; TOKEN.lastIndex < text.length && (match = TOKEN.exec(text));) {
      const { comment, quoted, bare } = match.groups!;
      const token = { text: bare?.toLowerCase() ?? match[0], start: match.index, end: TOKEN.lastIndex };
      if (isNested && /^[)\]}]$/.test(token.text)) return { tokens, end: token.end };
      if (/^[([{]$/.test(token.text)) {
        const { tokens: inside, end } = read(true);
        tokens.push({ ...token, end, inside });
      } else if (comment === undefined) tokens.push({ ...token, name: bare ?? quoted?.replaceAll('""', '"') });
    }
    TOKEN.lastIndex = text.length;
    return { tokens, end: text.length };
  };
  return read(false).tokens;
}

/** The list itself, and every list in brackets within it. */
export function levelsOf(tokens: Tokens): Tokens[] {
  return [tokens, ...tokens.flatMap(({ inside }) => (inside ? levelsOf(inside) : []))];
}

export function splitAtCommas(tokens: Tokens): Tokens[] {
  const items: Token[][] = [[]];
  for (const token of tokens) {
    if (token.text === ",") items.push([]);
    else items.at(-1)!.push(token);
  }
  return items.filter((item) => item.length > 0);
}

export function spanOf(tokens: Tokens): Span {
  return { start: tokens[0]!.start, end: tokens.at(-1)!.end };
}

/** Equal for expressions that differ only in spacing and letter case. */
export function spelling(tokens: Tokens): string {
  return tokens
    .map(({ text, name, inside }) => name?.toLowerCase() ?? (inside ? `(${spelling(inside)})` : text))
    .join(" ");
}

/** Each name, and each chain of them such as `user.address.city`, that is not that of a function. */
export function namesIn(tokens: Tokens): (Span & { readonly name: string })[] {
  return levelsOf(tokens).flatMap((level) =>
    level.flatMap((token, first) => {
      if (token.name === undefined || level[first - 1]?.text === ".") return [];
      const chains = [{ name: token.name, start: token.start, end: token.end }];
      for (let dot = first + 1; level[dot]?.text === "." && level[dot + 1]?.name !== undefined; dot += 2) {
        const { name, end } = level[dot + 1]!;
        chains.push({ name: `${chains.at(-1)!.name}.${name}`, start: token.start, end });
      }
      return level[first + 1]?.text === "(" ? [] : chains;
    }),
  );
}

export function quoteName(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

export function quoteText(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}
