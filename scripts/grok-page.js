// The page of grok's built-in patterns, made from their definitions.
import { grokCatalogue } from "#dist/functions/regex/grok-catalogue.js";

const INTRODUCTION = `\`\`\`python
e_regex("line", grok("%{SYSLOGBASE} %{GREEDYDATA:message}"))
\`\`\`

This rule writes \`message\`, which it names, and also the fields that \`SYSLOGBASE\` has below. A field is written only
if its part of the pattern took part in the match. \`loglathe functions --grok\` prints the same list.
[The language](../language.md#regular-expressions-and-grok) shows how to define your own patterns, and
[Compatibility](../compatibility.md#grok) lists where these differ from the vendor's.`;

const listed = (names) => names.map((name) => `\`${name}\``).join(" ");

/** The blocks of the page. `table` formats a header and rows. */
export function grokPage(table) {
  const families = Array.from(grokCatalogue(), ([family, entries]) => {
    const plain = entries.filter(({ fields }) => fields.length === 0).map(({ name }) => name);
    const rows = entries
      .filter(({ fields }) => fields.length > 0)
      .map(({ name, fields }) => [[name], fields].map(listed));
    return [
      `## ${family}`,
      ...(rows.length === 0 ? [] : [table(["pattern", "fields that it writes"], rows)]),
      ...(plain.length === 0 ? [] : [`These write no field of their own: ${listed(plain)}`]),
    ];
  });
  return ["# Grok patterns", INTRODUCTION, ...families.flat()];
}
