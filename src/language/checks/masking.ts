import type { Span } from "../diagnostics.js";
import type { Argument, CheckedCall, Checker } from "./behaviour.js";
import { type Arm, EarlyExits } from "./early-exits.js";
import type { FieldFacts } from "./field-facts.js";
import { bracedNamesIn, nameBehind, namesIn } from "./field-names.js";
import { reads } from "./values.js";
import type { Vocabulary } from "./vocabulary.js";

export const SENSITIVE_NAME =
  /passw|secret|token|credential|authoriz|cookie|api_?key|access_?key|private|e_?mail|phone|mobile|(?<![a-z])(?:pwd|pass|pin|auth|ssn|card|cvv|iban|jwt|session|salary)(?![a-z])/i;
const MASK = /\*{2}|^\*$|x{3}|#{3}|redact|masked|hidden|censor|removed/i;

interface Exposure {
  readonly span: Span;
  readonly what: string;
  readonly name?: string;
}

/** A record that fails goes on as it came, so with all that the rules would have masked or removed. */
export class Masking {
  /** The operations that hide what looks like a secret. */
  private readonly hidden: Exposure[] = [];
  /** The first that removes any field which came with the record, and of which no use is made. */
  private removesField: Exposure | undefined;
  private readonly guards: ((name: string) => boolean)[] = [];
  /** The first operation that puts something out of a redaction's reach, while none has come. */
  private tooEarly: { span: Span; message: string } | undefined;
  private hasRedacted = false;
  private computesFromFields = false;
  private readonly exits: EarlyExits;

  constructor(
    private readonly checker: Checker,
    private readonly vocabulary: Vocabulary,
  ) {
    this.exits = new EarlyExits(checker, vocabulary);
  }

  /** Comes before the vocabulary hears of the operation. */
  observeOperation({ effects = {}, span, given }: CheckedCall, isStatement: boolean, arms: readonly Arm[]): void {
    if (effects.guards) return this.observeGuard(effects.guards, isStatement, arms);
    if (effects.namesFromWords && !this.hasRedacted) {
      this.tooEarly ??= { span, message: "this can make a secret the name of a field, and e_redact changes no names" };
    }
    if (!this.hasRedacted && !/^[.:]+$/.test(effects.joinsKeys?.text ?? ".")) {
      this.tooEarly ??= {
        span,
        message: "this joins a secret's key to the keys below it, and e_redact cuts names only at dots",
      };
    }
    for (const [{ text: name }, value] of effects.sets ?? []) {
      if (name === undefined || !masks(name, value)) continue;
      this.hidden.push({ span, name, what: `${name} unmasked` });
      if (SENSITIVE_NAME.test(name)) this.exits.noteSecret(name, "masked", arms);
    }
    if (effects.keeps) this.removesField ??= { span, what: "the fields that this removes" };
    if (!effects.removes) return;
    const spelt =
      namesIn(effects.removes)?.map(({ name }) => name) ?? given.flatMap(({ argument }) => argument.text ?? []);
    // A name in another language's spelling removes nothing, and has a warning of its own.
    const names = spelt.filter((name) => nameBehind(name) === undefined && !bracedNamesIn(name));
    const unused = names.find((name) => !this.vocabulary.isUsed(name) && !this.vocabulary.isWritten(name));
    for (const name of names.filter((name) => SENSITIVE_NAME.test(name))) {
      this.hidden.push({ span, name, what: `${name} in it` });
      this.exits.noteSecret(name, "removed", arms);
    }
    if (unused !== undefined) this.removesField ??= { span, what: `${unused} in it` };
  }

  observeExit(span: Span, arms: readonly Arm[], facts: FieldFacts): void {
    this.exits.noteExit(span, arms, facts);
    if (!this.hasRedacted) this.tooEarly ??= { span, message: "this sends a record out before e_redact has run" };
  }

  /** Nearly every function fails on a field that is missing, or is not of the form that it needs. */
  observeValue({ call, constant, kind, parts }: Argument): void {
    if (call?.declaration.kind !== "expression" || call.effects || constant !== undefined || kind === "bool") return;
    this.computesFromFields ||=
      typeof call.behaviour.returns === "string" && parts.some((part) => part.constant === undefined);
  }

  finish(): void {
    const exposure = this.firstExposure();
    if (!exposure || !this.checker.context.passesFailures) return;
    const message = `a record on which any rule fails goes on as it came, with ${exposure.what}`;
    // Keys match one name at a time, so a whole path would miss a nested value.
    const what = /^[^\\]*\.([\w-]+)$/.exec(exposure.name ?? "")?.[1] ?? "the field";
    const hint = `set on_error to drop (--on-error drop), or name ${what} in the keys of a top-level e_redact, which guards such records too`;
    this.checker.warn("unguardedSecret", exposure, message, hint);
  }

  /** What a guard finds inside a text cannot be known, so with one only a name can tell of a secret. */
  private firstExposure(): Exposure | undefined {
    const { hidden, guards } = this;
    if (guards.length === 0) return hidden[0] ?? (this.computesFromFields ? this.removesField : undefined);
    return hidden.find(({ name = "" }) => SENSITIVE_NAME.test(name) && !guards.some((hides) => hides(name)));
  }

  private observeGuard(hides: (name: string) => boolean, isStatement: boolean, arms: readonly Arm[]): void {
    const { tooEarly } = this;
    if (isStatement && this.guards.length === 0 && tooEarly) {
      this.exits.report(tooEarly.span, tooEarly.message, "move e_redact above it");
    }
    this.exits.noteHiding(hides, arms);
    this.hasRedacted = true;
    if (isStatement) this.guards.push(hides);
  }
}

function masks(name: string, value: Argument): boolean {
  const isSensitive = SENSITIVE_NAME.test(name);
  if (value.text !== undefined) return MASK.test(value.text) || (isSensitive && value.text === "");
  const hides = ({ call, text, parts }: Argument): boolean =>
    // A call with one argument, such as `str_lower`, tidies a value; to cut or replace a part of it takes more.
    Boolean(call?.behaviour.conceals) ||
    MASK.test(text ?? "") ||
    (isSensitive && call !== undefined && !call.effects && parts.length > 1) ||
    parts.some(hides);
  return reads(value, name) && hides(value);
}
