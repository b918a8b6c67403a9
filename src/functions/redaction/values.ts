// Replaces the secrets in a list of values and in all that lies inside them. Each method tells whether it replaced any.
import { arenaMark, clearTape, copyOut, copyToArena, tapeStart } from "../../kernel/arena.js";
import { kernel } from "../../kernel/kernel.js";
import { Id, Kind, Row, Secret, SMALLEST_SECRET_NUMBER } from "../../kernel/layout.js";
import { Container, Edit } from "../../record/container.js";
import { FieldList } from "../../record/field-list.js";
import { CONTENT } from "../../record/key.js";
import type { PathState } from "../../record/path-pattern.js";
import { formOf, spanOf, valueOf } from "../../record/row-values.js";
import { setRange } from "../../record/row-writes.js";
import { bytesOf, spliceText } from "../../record/text-splices.js";
import { Shape, type Workspace } from "../../record/workspace.js";
import { hasCode } from "../../runtime/errors.js";
import { currentLimits } from "../../runtime/limits.js";
import { Span } from "../../values/span.js";
import { Float, isInt } from "../../values/value.js";
import type { Detector } from "./detector.js";
import { secretlyNamedRows } from "./named-values.js";

/** A search of JSON reads all that is below it, so from this depth on only text is searched, and time stays linear. */
const DEEP = 8;

/** Whether a value was replaced, or its inside, which is still to be searched. */
type Visited = boolean | Container;

export class ValueRedactor {
  constructor(private readonly detector: Detector) {}

  /** For values without a secret, this is one call of the kernel, and makes nothing. */
  inFields(fields: FieldList): boolean {
    const suspect = this.nextSuspect(fields.first, fields);
    const mayHaveAny = suspect < fields.end || this.hasSecretKey(fields) || this.hasNamedSecret(fields);
    return mayHaveAny && this.inChildren(Container.of(fields), suspect);
  }

  /** Only in what the patterns match. `stateAt` gives their state at a child. */
  inMatches(container: Container, stateAt: (row: number, index: number) => PathState): boolean {
    return container.edit((row, index) => {
      const state = stateAt(row, index);
      if (state.isMatch) return this.finish(this.visit(container, row, true)) ? Edit.Changed : Edit.None;
      const inside = state.goesDeeper && container.open(row);
      return inside && this.inMatches(inside, state.at.bind(state)) ? Edit.Changed : Edit.None;
    });
  }

  /** Gives the new text, where it had a secret. */
  inLooseText(workspace: Workspace, { kind, start, end }: Span): Span | undefined {
    clearTape();
    kernel.call.pushRow(CONTENT.id, kind, start, end, 0, 0);
    const fields = FieldList.ofTape(workspace, tapeStart(), Kind.Text, false);
    return this.finish(this.visitText(Container.of(fields), fields.first))
      ? spanOf(workspace, fields.first)!
      : undefined;
  }

  /** It takes one frame of the stack for each level, so that a record as deep as the limit allows fits. */
  private inChildren(container: Container, firstSuspect: number): boolean {
    const { children, depth } = container;
    const named = secretlyNamedRows(container, this.detector.isSecretName);
    let changed: Set<number> | undefined;
    for (let row = children.first, suspect = firstSuspect; row < children.end; row += Row.Size) {
      if (kernel.words[row + Row.Name] === Id.None) continue;
      if (row > suspect) suspect = depth < DEEP ? this.nextSuspect(row, children) : row;
      const visited = named?.has(row)
        ? this.replaceWhole(container.workspace, row)
        : this.visit(container, row, row === suspect);
      if (visited === true || (visited && this.inChildren(visited, 0))) (changed ??= new Set()).add(row);
    }
    return changed !== undefined && save(container, changed);
  }

  private finish(visited: Visited): boolean {
    return visited instanceof Container ? this.inChildren(visited, 0) : visited;
  }

  private visit(container: Container, row: number, isSuspect: boolean): Visited {
    const { workspace } = container;
    if (this.detector.isSecretKey(kernel.words[row + Row.Name]!)) return this.replaceWhole(workspace, row);
    if (!isSuspect) return false;
    const shape = container.shapeOf(row);
    if (shape === Shape.Text) return this.visitText(container, row);
    return shape === Shape.Other ? this.inScalar(workspace, row) : (container.open(row, shape) ?? false);
  }

  private visitText(container: Container, row: number): Visited {
    const text = spanOf(container.workspace, row)!;
    if (!kernel.call.mayHaveSecrets(text.start, text.end, this.detector.wanted)) return false;
    const json = text.end - text.start <= currentLimits().value_size && openJson(container, row);
    if (json) return json;
    const splices = this.detector.splicesIn(text);
    if (splices.length > 0) spliceText(row, text, splices);
    return splices.length > 0;
  }

  /** A number that is a secret becomes text. Bytes stay bytes. */
  private inScalar(workspace: Workspace, row: number): boolean {
    const value = valueOf(workspace, row);
    if (value instanceof Uint8Array) {
      const text = this.inLooseText(workspace, new Span(copyToArena(value), arenaMark(), Kind.AnyText));
      if (!text) return false;
      const place = workspace.hold(copyOut(text.start, text.end));
      setRange(row, Kind.Held, place, place + 1);
      return true;
    }
    const number = value instanceof Float ? value.value : isInt(value) ? value : 0;
    if (number < SMALLEST_SECRET_NUMBER && number > -SMALLEST_SECRET_NUMBER) return false;
    const digits = Span.of(String(number));
    const [secret] = this.detector.splicesIn(digits);
    if (secret) setText(row, secret.text);
    return secret !== undefined;
  }

  /** A null or an empty text hides nothing, and that it is empty is worth knowing. */
  private replaceWhole(workspace: Workspace, row: number): boolean {
    const text = spanOf(workspace, row);
    if (!text || text.start === text.end) return false;
    setText(row, this.detector.replacement(text.start, text.end));
    return true;
  }

  /** The first row from this one on that may have a secret inside it, or the end. */
  private nextSuspect(row: number, { end, workspace }: FieldList): number {
    const { wanted } = this.detector;
    for (; (row = kernel.call.skipCleanRows(row << 2, end << 2, wanted) >> 2) < end; row += Row.Size) {
      const [start, after] = [kernel.words[row + Row.Start]!, kernel.words[row + Row.End]!];
      if (formOf(row) !== Kind.Encoded || workspace.source.mayHaveSecrets?.(start, after, wanted) !== false) break;
    }
    return row;
  }

  /** The kernel takes a text that ends in a usual key for a suspect, but knows no keys of one's own. */
  private hasNamedSecret(fields: FieldList): boolean {
    const { wanted, isSecretName } = this.detector;
    return (wanted & Secret.AnyKey) !== 0 && secretlyNamedRows(Container.of(fields), isSecretName) !== undefined;
  }

  private hasSecretKey({ first, end }: FieldList): boolean {
    for (let row = first; row < end; row += Row.Size) {
      const id = kernel.words[row + Row.Name]!;
      if (id !== Id.None && this.detector.isSecretKey(id)) return true;
    }
    return false;
  }
}

function save(container: Container, changed: ReadonlySet<number>): boolean {
  return container.edit((row) => (changed.has(row) ? Edit.Changed : Edit.None));
}

/** JSON that is too deep to be opened, like any that is too large, is searched as any other text. */
function openJson(container: Container, row: number): Container | undefined {
  try {
    return container.open(row, Shape.Text);
  } catch (error) {
    if (hasCode(error, "limit")) return undefined;
    throw error;
  }
}

function setText(row: number, text: string): void {
  const { kind, start, end } = bytesOf(text);
  setRange(row, kind, start, end);
}
