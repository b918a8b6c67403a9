import { catalogueOf, type FunctionEntry } from "../../functions/catalogue.js";
import type { DialectName } from "../../functions/dialect-names.js";
import { dialectNamed, tableOf } from "../../functions/dialects.js";
import { formatLiteral } from "../../language/signature.js";
import type { Vocabulary } from "./vocabulary.js";

const built: Partial<Record<DialectName, Vocabulary<FunctionEntry>>> = {};

export function vocabularyOf(dialect: DialectName): Vocabulary<FunctionEntry> {
  return (built[dialect] ??= build(dialect));
}

function build(dialect: DialectName): Vocabulary<FunctionEntry> {
  const { service, commentMarks } = tableOf(dialect);
  const constants = Array.from(
    dialectNamed(dialect).constants,
    ([name, value]) => [name, formatLiteral(value)] as const,
  );
  return { service, commentMarks, constants: Object.fromEntries(constants), functions: catalogueOf(dialect) };
}
