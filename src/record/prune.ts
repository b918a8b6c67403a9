// Removes nested values. Each function tells whether it removed any.
import { kernel } from "../kernel/kernel.js";
import { Kind, Row } from "../kernel/layout.js";
import { type Container, Edit } from "./container.js";
import type { PathState } from "./path-pattern.js";
import { formOf, textOf } from "./row-values.js";
import { Shape, type Workspace } from "./workspace.js";

export function dropMatches(container: Container, outer: PathState): boolean {
  return container.edit((row, index) => {
    const state = outer.at(row, index);
    if (state.isMatch) return Edit.Remove;
    const inside = state.goesDeeper && container.open(row);
    return inside && dropMatches(inside, state) ? Edit.Changed : Edit.None;
  });
}

export function keepMatches(container: Container, outer: PathState): boolean {
  return container.edit((row, index) => {
    const state = outer.at(row, index);
    if (state.isMatch) return Edit.None;
    const inside = state.goesDeeper && container.open(row);
    return inside ? unlessEmpty(inside, keepMatches(inside, state)) : Edit.Remove;
  });
}

export function removeEmpty(container: Container, entersText: boolean): boolean {
  const { workspace } = container;
  return container.edit((row) => {
    const shape = container.shapeOf(row);
    if (shape === Shape.Null || (shape === Shape.Text && isEmptyText(workspace, row))) return Edit.Remove;
    const inside = (shape !== Shape.Text || entersText) && container.open(row, shape);
    return inside ? unlessEmpty(inside, removeEmpty(inside, entersText)) : Edit.None;
  });
}

function unlessEmpty({ children }: Container, isChanged: boolean): Edit {
  return children.size === 0 ? Edit.Remove : isChanged ? Edit.Changed : Edit.None;
}

function isEmptyText(workspace: Workspace, row: number): boolean {
  const isRange = formOf(row) <= Kind.Escaped;
  return isRange ? kernel.words[row + Row.Start] === kernel.words[row + Row.End] : textOf(workspace, row) === "";
}
