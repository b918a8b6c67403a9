import { nextSibling } from "../../kernel/arena.js";
import { kernel } from "../../kernel/kernel.js";
import { Kind, Row, Secret, SMALLEST_SECRET_NUMBER } from "../../kernel/layout.js";
import { ALL } from "../../values/json/scan.js";
import * as json from "./json-tokens.js";

/** Clears a whole `AnyValue` in one scan, so that only those which may have a secret are opened level by level. */
export function mayHaveSecretsInJson(start: number, end: number, wanted: Secret): boolean {
  if (start === end) return false;
  const root = json.scan(start, end, ALL);
  for (let token = root + Row.Size; token < nextSibling(root); token += Row.Size) {
    if (mayBeSecret(token, wanted)) return true;
  }
  return false;
}

function mayBeSecret(token: number, wanted: Secret): boolean {
  const { words, call } = kernel;
  const [start, end] = [words[token + Row.Start]!, words[token + Row.End]!];
  switch (json.knownNameOf(token)) {
    case "stringValue":
      return call.mayHaveSecrets(start, end, wanted) !== 0;
    case "key": {
      const isPlain = (words[token + Row.Kind]! & Kind.Form) === Kind.Text;
      return (wanted & Secret.AnyKey) !== 0 || !isPlain || call.mayBeUsualKey(start, end) !== 0;
    }
    case "intValue":
    case "doubleValue":
      return !(Math.abs(Number(json.textOf(token))) < SMALLEST_SECRET_NUMBER);
    case "bytesValue":
      return true;
    default:
      return false;
  }
}
