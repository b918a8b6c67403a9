import { filledText, secretFile } from "./scalars.js";
import type { Section } from "./setting.js";

export const TOKEN_KEYS = { token: filledText, token_file: secretFile };

export function tokenOf({ values, place }: Pick<Section<typeof TOKEN_KEYS>, "values" | "place">): string | undefined {
  if (values.token && values.token_file) place.of("token_file").report("cannot be given beside token");
  return values.token ?? values.token_file;
}
