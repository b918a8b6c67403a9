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
