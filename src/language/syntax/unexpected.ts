import { SCOPE_PREFIX, SINGLE_NAMES, TAG_PREFIX } from "../../record/protocol-names.js";
import type { Diagnostics, Span } from "../diagnostics.js";
import type { Cursor } from "./cursor.js";
import { type Explanation, explainOperator, explainValue } from "./foreign.js";
import { KEYWORD_HINTS, OPERATOR_HINTS } from "./hints.js";
import type { Token } from "./tokens.js";
import type { Node } from "./tree.js";

/** The likeliest cause of what the parser cannot take. Rules without a mistake never load this. */

export { withoutForeignComments } from "./comments.js";
export { explainStatement } from "./foreign.js";

const CURLY_QUOTE = "this is a curly quote, as web pages and word processors print them: type \" or ' in its place";
const RECORD_NAMES = /^(?:attributes|body|record|event|log|row|fields|data|this|root)$/;
const TEXT_METHODS =
  /^(?:lower|upper|title|[lr]?strip|split|replace|startswith|endswith|find|count|format|join|zfill|is[a-z]+)$/;

export function unsupported(span: Span, subject: string, hint: string, write?: string): Explanation {
  const fix = write === undefined ? undefined : { span, text: write };
  return { problem: "unsupported", span, message: `${subject} not part of the language`, hint, fix };
}

export function explainUnexpected(expected: string, cursor: Cursor, diagnostics: Diagnostics): Explanation {
  const { next, previous, bracket } = cursor;
  const syntax = (span: Span, message: string, hint?: string, write?: string): Explanation => {
    return { problem: "syntax", span, message, hint, fix: write === undefined ? undefined : { span, text: write } };
  };
  if (next.kind === "unclosed string") {
    const hint = /\\["']/.test(next.text)
      ? "a backslash before a quote keeps the string open, in a raw one too"
      : undefined;
    return syntax(next, "this string is never closed", hint);
  }
  if (bracket && (next.kind === "end" || cursor.looksLikeStatement(diagnostics.text))) {
    return syntax(bracket, `this ${bracket.text} is never closed`);
  }
  if (cursor.endsStatement) return syntax(previous!, `expected ${expected} after this`);
  const keywordHint = KEYWORD_HINTS.get(next.text);
  if (keywordHint) return unsupported(next, `${next.text} is`, keywordHint);

  const awaitsValue = expected === "a value";
  const foreign = (awaitsValue ? explainValue : explainOperator)(diagnostics.redactedText(), next.start);
  if (foreign) return foreign;
  const found = next.kind === "string" || next.kind === "number" ? `a ${next.kind}` : next.text;
  const [hint, write] = characterAdvice(next) ?? (awaitsValue ? [] : punctuationAdvice(cursor));
  return syntax(next, `expected ${expected}, found ${found}`, hint, write);
}

type Advice = readonly [hint?: string, write?: string];

function characterAdvice({ text }: Token): Advice | undefined {
  if ("“”„«»".includes(text)) return [CURLY_QUOTE, '"'];
  if ("‘’".includes(text)) return [CURLY_QUOTE, "'"];
  const narrow = text.normalize("NFKC");
  return "（），：＝［］｛｝＂＇".includes(text)
    ? [`this is a full-width character: type ${narrow}`, narrow]
    : undefined;
}

/** For a token after a whole value. */
function punctuationAdvice({ next, previous, bracket }: Cursor): Advice {
  if (!bracket) {
    if (next.text === ")") return ["this ) closes nothing", ""];
    if (next.text === ",") return ["statements need no comma between them", ""];
    if (previous?.kind === "name") return [`the arguments of a call stand in brackets: ${previous.text}(…)`];
    return ["each operation is a line of its own, and runs on what the one before has left"];
  }
  if (next.text === ":" && previous?.kind === "name") return [`a named argument is written ${previous.text}=…`, "="];
  if (previous?.kind === "string" && previous.end === next.start) {
    return ["a quote has ended the string early: put ' around text that holds \""];
  }
  if (next.text === ";") return ["separate arguments with commas; e_compose runs several operations as one"];
  return next.kind === "symbol" ? [] : ["is a comma missing before it?"];
}

/** What the Collector's language calls the owners of attributes. */
const PREFIXES = new Map([
  ["resource", TAG_PREFIX],
  ["scope", SCOPE_PREFIX],
  ["instrumentation_scope", SCOPE_PREFIX],
]);

/** For the `.` or `[` after a value. */
export function explainAccess(value: Node, access: Token, diagnostics: Diagnostics): Explanation {
  const rest = diagnostics.redactedText().slice(access.start, access.start + 200);
  const [path, ...names] = /^(?:\.attributes)?\[["']([^"'\\]+)["']\](?!\[)|^\.([\w.]+)(?![\w.(])/.exec(rest) ?? [];
  if (value.kind === "name" && path !== undefined) {
    const owner = PREFIXES.get(value.name) ?? (RECORD_NAMES.test(value.name) ? "" : `${value.name}.`);
    const key = names[0] ?? names[1]!;
    const isScopeMember = owner === SCOPE_PREFIX && names[0] === undefined && SINGLE_NAMES.has(`__scope_${key}__`);
    const name = isScopeMember ? `__scope_${key}__` : owner + key;
    const span = { start: value.span.start, end: access.start + path.length };
    return unsupported(
      span,
      "paths are",
      `read a field with v("${name}"), and name one with "${name}"`,
      `v("${name}")`,
    );
  }
  if (access.text === "[") {
    return unsupported(access, "subscripts are", 'use op_index, op_slice or dct_get, or a dotted name: v("user.id")');
  }
  const method = /^\.(\w+)\(/.exec(rest)?.[1];
  if (method === undefined) return unsupported(access, "attributes are", 'a nested field is read with v("user.id")');
  if (value.kind === "name" && value.name === "re") {
    return unsupported(access, "modules are", "use regex_match, regex_select or regex_replace, with the text first");
  }
  const example = TEXT_METHODS.test(method) ? `str_${method}` : "str_upper";
  return unsupported(access, "methods are", `call a function, such as ${example}(…)`);
}

/** For `operators` that stand between `operands`. */
export function explainOperation(
  whole: Span,
  operators: readonly Token[],
  operands: readonly Node[],
  diagnostics: Diagnostics,
): Explanation[] {
  const sources = operands.map(({ span }) => diagnostics.source(span));
  const literals = operands.flatMap((operand) => (operand.kind === "literal" ? [operand.value] : []));
  if (operators.every(({ text }) => text === "+") && literals.length > 0) {
    const joins = literals.some((value) => typeof value === "string");
    const text = `${joins ? 'str_join("", ' : "op_sum("}${sources.join(", ")})`;
    return [{ ...unsupported(operators[0]!, "the operator + is", `write ${text}`), fix: { span: whole, text } }];
  }
  return operators.map((token) => {
    const { hint, operator, call } = OPERATOR_HINTS.get(token.text)!;
    const explanation = unsupported(token, `the operator ${token.text} is`, hint, operator);
    const text = operators.length === 1 ? call?.(sources[0]!, sources[1]!) : undefined;
    return text === undefined ? explanation : { ...explanation, fix: { span: whole, text } };
  });
}
