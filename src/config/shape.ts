/** How a setting may be written. The JSON Schemas are made from this; a setting that has no shape takes anything. */
export type Shape =
  | { readonly kind: "text" | "boolean" }
  | { readonly kind: "choice"; readonly choices: readonly string[] }
  | { readonly kind: "quantity"; readonly units: readonly string[]; readonly expected: string }
  | { readonly kind: "section"; readonly keys: Readonly<Record<string, Shaped>> }
  | { readonly kind: "list" | "dictionary"; readonly of: Shaped }
  | { readonly kind: "either"; readonly options: readonly Shaped[] };

export interface Shaped {
  readonly shape?: Shape;
}

/** The paths of the sections that have this key, each before those inside it. The whole has the empty path. */
export function pathsOfKey(key: string, shape: Shape | undefined, path = ""): string[] {
  switch (shape?.kind) {
    case "section": {
      const inner = Object.entries(shape.keys).flatMap(([name, { shape }]) =>
        pathsOfKey(key, shape, path ? `${path}.${name}` : name),
      );
      return Object.hasOwn(shape.keys, key) ? [path, ...inner] : inner;
    }
    case "list":
      return pathsOfKey(key, shape.of.shape, `${path}[]`);
    case "dictionary":
      return pathsOfKey(key, shape.of.shape, `${path}.NAME`);
    case "either":
      return shape.options.flatMap((option) => pathsOfKey(key, option.shape, path));
    default:
      return [];
  }
}
