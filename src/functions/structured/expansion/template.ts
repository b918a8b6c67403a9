import { excerpt, RuleError } from "../../../runtime/errors.js";
import { formatValue } from "../../../values/format/value.js";
import { didYouMean } from "../../../values/nearest.js";
import { UTC } from "../../../values/time/zone.js";

/** What a name can be made of. */
export interface NameParts {
  /** The source field's name, then the keys down to the nearest parent. */
  readonly parents: readonly string[];
  readonly current: string;
  readonly sep: string;
  readonly prefix: string;
  readonly suffix: string;
  /** Of an array's element. */
  readonly index?: number;
}

/** Gives undefined where it asks for a parent that is not there. */
export type Template = (parts: NameParts) => string | undefined;

const PIECE = /\{\{|\}\}|\{([^{}]*)\}|[{}]|[^{}]+/g;
const PARENT = /^parent_(r?)list\[(\d+)\]$/;
const SHARED_NAMES = ["current", "sep", "prefix", "suffix"] as const;

const leaf = ({ prefix, current, suffix }: NameParts) => prefix + current + suffix;

const NAMED_FORMATS = new Map<string, Template>([
  ["simple", leaf],
  ["full", (parts) => parts.parents.join(parts.sep) + parts.sep + leaf(parts)],
  ["parent", (parts) => parts.parents.at(-1)! + parts.sep + leaf(parts)],
  ["root", (parts) => parts.parents[0]! + parts.sep + leaf(parts)],
]);

/** The `fmt` of `e_json`. */
export function leafTemplate(format: string): Template {
  return NAMED_FORMATS.get(format) ?? compileTemplate(format, SHARED_NAMES);
}

/** The `fmt_array` of `e_json`. */
export function elementTemplate(format: string): Template {
  return compileTemplate(format, [...SHARED_NAMES, "index"]);
}

type Placeholder = Exclude<keyof NameParts, "parents">;

function compileTemplate(format: string, names: readonly Placeholder[]): Template {
  const pieces = [...format.matchAll(PIECE)].map(([piece, inside]): Template => {
    if (inside !== undefined) return placeholder(inside, names);
    if (piece === "{" || piece === "}") throw new RuleError(`a single ${piece} in ${excerpt(format)}`, "double it");
    const literal = piece === "{{" || piece === "}}" ? piece[0] : piece;
    return () => literal;
  });
  return (parts) => {
    const texts = pieces.map((piece) => piece(parts));
    return texts.includes(undefined) ? undefined : texts.join("");
  };
}

/** `name`, or `name:spec` with one of Python's format specifications. */
function placeholder(inside: string, names: readonly Placeholder[]): Template {
  const [name = "", ...afterColon] = inside.split(":");
  const spec = afterColon.join(":");
  const read = partReader(name, names);
  // Refuses a bad specification now, and not at the first record.
  formatValue(name === "index" ? 0 : "", spec, UTC);
  return (parts) => {
    const part = read(parts);
    return part === undefined ? undefined : formatValue(part, spec, UTC);
  };
}

function partReader(given: string, names: readonly Placeholder[]): (parts: NameParts) => string | number | undefined {
  const [, isReversed, digits] = PARENT.exec(given) ?? [];
  if (digits !== undefined) return ({ parents }) => parents.at(isReversed ? -1 - Number(digits) : Number(digits));
  const name = names.find((known) => known === given);
  if (name) return (parts) => parts[name];
  const known = ["parent_list[0]", "parent_rlist[0]", ...names];
  throw new RuleError(`unknown placeholder {${given}}`, didYouMean(given, known) ?? `there are ${known.join(", ")}`);
}
