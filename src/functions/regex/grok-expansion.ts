import { excerpt, RuleError } from "../../runtime/errors.js";
import { checkValueSize } from "../../runtime/limits.js";
import { didYouMean } from "../../values/nearest.js";
import { isGroupName } from "../../values/regex/groups.js";
import { noteOrigin } from "../../values/regex/origins.js";
import { parsePattern } from "../../values/regex/parser.js";
import { escapePattern } from "../../values/regex/pattern.js";
import { builtInNames, builtInPattern } from "./grok-library.js";

export type Definitions = ReadonlyMap<string, string>;

/** `%{NAME}`, `%{NAME:field}` or `%{NAME:field:type}`. In `%{2}` the braces are a count. */
const REFERENCE = /(%\{(?!\d+\})\w+(?::[^{}]*)?\})/;
const LEADING_FLAGS = /^\(\?([aimsux]+)\)/;
const DEEPEST = 100;
/** At the vendor this group closes after the region's six digits, and its masking recipe keeps that group alone. */
const GROUPED_CHINAID = "(%{CHINAID})";
const CHINAID_WITH_REGION = "(?:(?=([0-9]{6}))%{CHINAID})";

/** A rule's pattern, or the definition that has the name. */
interface Source {
  readonly text: string;
  readonly name?: string;
  readonly isLiteral?: boolean;
}

/** A reference, or the text between two. */
interface Piece {
  /** Where it starts in its source, in code points. */
  readonly position: number;
  readonly expansion: string;
  readonly definition?: Source;
}

/** The regular expression that a grok pattern stands for. A mistake in it is named by its place in what was written. */
export function expandGrok(pattern: string, isLiteral: boolean, own: Definitions): string {
  const keepsRegion = !isLiteral && pattern === GROUPED_CHINAID && !own.has("CHINAID");
  return new Expander(own).expand({ text: keepsRegion ? CHINAID_WITH_REGION : pattern, isLiteral });
}

class Expander {
  private readonly expansions = new Map<string, string>();
  /** The definitions that are being expanded, from the outermost. */
  private readonly path: string[] = [];

  constructor(private readonly own: Definitions) {}

  expand(source: Source): string {
    const pieces = this.piecesOf(source);
    const expansion = joined(pieces);
    if (!isPattern(expansion)) noteOrigin(expansion, (position) => this.locate(position, pieces, source));
    return expansion;
  }

  /** Where a definition or a bracket is at fault, this throws the error that it has on its own. */
  private locate(positionInExpansion: number, pieces: readonly Piece[], source: Source): string {
    checkBrackets(source);
    let offset = positionInExpansion;
    for (const { position, expansion, definition } of pieces) {
      const { length } = [...expansion];
      if (offset < length) {
        if (definition) parsePattern(this.expand(definition));
        return describePlace(definition ? position : position + offset, source);
      }
      offset -= length;
    }
    return describePlace([...source.text].length, source);
  }

  private piecesOf(source: Source): Piece[] {
    let [end, size] = [0, 0];
    return source.text.split(REFERENCE).map((text, index) => {
      const position = end;
      end += [...text].length;
      const piece =
        index % 2 === 1
          ? this.reference(text, position, source)
          : { position, expansion: source.isLiteral ? escapePattern(text) : text };
      checkValueSize((size += piece.expansion.length));
      return piece;
    });
  }

  private reference(written: string, position: number, source: Source): Piece {
    const [name = "", field] = written.slice(2, -1).split(":");
    const mistake = (cause: string, hint?: string) =>
      new RuleError(`${cause} at ${describePlace(position, source)}`, hint);
    if (field !== undefined && !isGroupName(field)) {
      throw mistake(`${excerpt(field)} cannot name a group`, "use letters, digits and _, and then e_rename");
    }
    const text = this.own.get(name) ?? builtInPattern(name);
    if (text === undefined) {
      const hint = didYouMean(name, [...this.own.keys(), ...builtInNames()]);
      throw mistake(`unknown grok pattern ${name}`, hint ?? "define it with extend, or see loglathe functions --grok");
    }
    const body = this.expansions.get(name) ?? this.expandDefinition(name, text);
    return {
      position,
      expansion: `(${field === undefined ? "?:" : `?P<${field}>`}${body})`,
      definition: { name, text },
    };
  }

  private expandDefinition(name: string, text: string): string {
    const { path } = this;
    if (path.includes(name)) throw new RuleError(`grok pattern ${name} uses itself: ${[...path, name].join(" > ")}`);
    if (path.push(name) > DEEPEST) throw new RuleError(`grok patterns nested more than ${DEEPEST} deep at ${name}`);
    const whole = joined(this.piecesOf({ name, text }));
    path.pop();
    // Flags at the start of a definition hold for that definition alone.
    const body = LEADING_FLAGS.test(whole) ? `${whole.replace(LEADING_FLAGS, "(?$1:")})` : whole;
    this.expansions.set(name, body);
    return body;
  }
}

function isPattern(source: string): boolean {
  try {
    parsePattern(source);
    return true;
  } catch (error) {
    if (error instanceof RuleError) return false;
    throw error;
  }
}

/** A reference in a set of characters gives faults that are nowhere to be seen in what was written. */
function checkBrackets(source: Source): void {
  const found = source.isLiteral ? null : /(?<!\\)\[[^\]]*?(%\{[\w:]+\})/.exec(source.text);
  if (!found) return;
  const position = [...source.text.slice(0, found.index)].length;
  throw new RuleError(`${found[1]} cannot stand inside the [ at ${describePlace(position, source)}`);
}

function joined(pieces: readonly Piece[]): string {
  return pieces.map(({ expansion }) => expansion).join("");
}

function describePlace(position: number, { text, name }: Source): string {
  return `position ${position} of ${excerpt(text)}${name === undefined ? "" : `, the definition of ${name}`}`;
}
