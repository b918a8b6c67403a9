import { dialectNamed } from "#dist/functions/dialects.js";

export const LINES = 1000;

function standsAlone({ code, gives, params, stores }) {
  return gives !== undefined && !params && !stores && !code.includes("\n");
}

/** The reference's examples, in turn. A first argument that is text becomes a field, so as not to be computed ahead. */
export function longProgram() {
  const examples = [...dialectNamed("sls").functions.values()].flatMap(({ kind, examples }) =>
    examples.filter(standsAlone).map(({ code }) => ({ kind, code })),
  );
  return Array.from({ length: LINES }, (_, line) => {
    const { kind, code } = examples[line % examples.length];
    if (kind === "operation") return `e_if(e_has("in_${line}"), ${code})`;
    return `e_set("out_${line}", ${code.replace(/^(\w+\()"[^"\\]*"(?=[,)])/, `$1v("in_${line}")`)})`;
  }).join("\n");
}
