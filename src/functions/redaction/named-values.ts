// Values whose key stands beside them: `{"name": "DB_PASSWORD", "value": "…"}` and `["Authorization", "…"]`.
import { kernel } from "../../kernel/kernel.js";
import { Id, Row } from "../../kernel/layout.js";
import type { Container } from "../../record/container.js";
import { nameTest } from "../../record/key.js";
import { spanOf } from "../../record/row-values.js";
import { Shape } from "../../record/workspace.js";

const LONGEST_NAME = 128;

const isNameKey = nameTest(({ name }) => /^(?:name|key)$/i.test(name));
const isValueKey = nameTest(({ name }) => /^value$/i.test(name));

/** The rows of the children that a sibling names as a secret, if there are any. */
export function secretlyNamedRows(
  container: Container,
  isSecretName: (name: string) => boolean,
): ReadonlySet<number> | undefined {
  const { children, workspace } = container;
  const namesSecret = (row: number) => {
    const text = container.shapeOf(row) === Shape.Text && spanOf(workspace, row);
    return text && text.end - text.start <= LONGEST_NAME && isSecretName(text.text());
  };
  if (children.isList) {
    const [name, value] = children.size === 2 ? children.rows() : [];
    return name && value && namesSecret(name) ? new Set([value]) : undefined;
  }
  let values: Set<number> | undefined;
  for (let row = children.first; row < children.end; row += Row.Size)
    if (has(row, isValueKey)) (values ??= new Set()).add(row);
  return values && children.rows().some((row) => has(row, isNameKey) && namesSecret(row)) ? values : undefined;
}

function has(row: number, isKey: (id: number) => boolean): boolean {
  const id = kernel.words[row + Row.Name]!;
  return id !== Id.None && id !== Id.Item && isKey(id);
}
