import type { FunctionHelp, ParameterHelp } from "./vocabulary.js";

export interface SignaturePiece {
  readonly text: string;
  /** Absent for punctuation. */
  readonly parameter?: ParameterHelp;
}

/** What follows a function's name in its signature, cut so that an editor can mark one parameter. */
export function signaturePieces({ parameters }: FunctionHelp): SignaturePiece[] {
  const inner = parameters.flatMap((parameter, index) => [
    ...(index > 0 ? [{ text: ", " }] : []),
    { text: parameter.default === undefined ? parameter.name : `${parameter.name}=${parameter.default}`, parameter },
    ...(parameter.isRepeated && !parameters[index + 1]?.isRepeated ? [{ text: ", …" }] : []),
  ]);
  return [{ text: "(" }, ...inner, { text: ")" }];
}
