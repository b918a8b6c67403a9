// Keeps the values of parameters, which can be salts and passwords, out of messages.
import { SHORTEST_PART, STARS, withoutValues } from "../runtime/concealment.js";
import { childrenOf, type Resolution } from "./checks/arguments.js";
import type { Span } from "./diagnostics.js";
import { isRepeated } from "./parameter.js";
import { PARAMETER_REFERENCE } from "./secrets.js";
import type { Node } from "./syntax/tree.js";

const WORD = /[\p{L}\p{N}_+/=-]+(?:\.[\p{L}\p{N}]+)*/gu;
/** An argument of these types chooses what happens, and no field gets its text. */
const CHOOSING_TYPES = new Set(["bool", "regex", "path pattern"]);

export class ParameterValues {
  /** Where the first statement starts that can write a parameter's value, or something made of it, into a record. */
  private writtenFrom = Infinity;

  constructor(
    private readonly text: string,
    private readonly params: ReadonlyMap<string, string>,
  ) {}

  /** Finds from where on a field can hold a parameter's value. */
  follow(statements: readonly Node[], { calls }: Resolution): void {
    const escapes = (node: Node): boolean => {
      if (this.readIn(node.span).length === 0) return false;
      const call = calls.get(node);
      if (!call) return node.kind === "literal" || childrenOf(node).some(escapes);
      const { conceals, isResource, readsParams, params } = call.declaration;
      if (conceals || isResource || readsParams) return Boolean(readsParams);
      return Object.entries(params).some(([name, parameter]) => {
        const isKept = !isRepeated(parameter) && (parameter.isSecret || CHOOSING_TYPES.has(parameter.type));
        return !isKept && [call.binding.get(name) ?? []].flat().some(escapes);
      });
    };
    this.writtenFrom = statements.find(escapes)?.span.start ?? Infinity;
  }

  /** For a message about constants at `span`. */
  conceal(message: string, span: Span): string {
    return concealed(message, this.readIn(span));
  }

  /** For a message about a record that failed at `span`, or after the rules where there is none. */
  concealInFailure(message: string, span: Span | undefined): string {
    const { start, end } = span ?? { start: this.text.length, end: this.text.length };
    return concealed(message, this.readIn({ start: Math.min(start, this.writtenFrom), end }));
  }

  areReadIn(span: Span): boolean {
    return this.readIn(span).length > 0;
  }

  private readIn({ start, end }: Span): string[] {
    if (this.params.size === 0) return [];
    const source = this.text.slice(start, end);
    // The name that `res_local` reads can be computed.
    if (source.includes("res_local")) return [...this.params.values()].filter(Boolean);
    return Array.from(source.matchAll(PARAMETER_REFERENCE), ([, name]) => this.params.get(name!) ?? "").filter(Boolean);
  }
}

/** What a message quotes may be made of the values in any way, so all of that goes. So do its words that show one. */
function concealed(message: string, values: readonly string[]): string {
  if (values.length === 0) return message;
  const folded = values.map((value) => value.toLowerCase());
  const showsValue = (word: string) =>
    folded.some((value) => {
      if (Math.min(word.length, value.length) < SHORTEST_PART) return word === value && /\d/.test(word);
      return value.includes(word) || word.includes(value);
    });
  const unquoted = values.reduce(
    (rest, value) => (value.length < SHORTEST_PART ? rest : rest.replaceAll(value, STARS)),
    withoutValues(message),
  );
  return unquoted.replace(WORD, (word) => (showsValue(word.toLowerCase()) ? STARS : word));
}
