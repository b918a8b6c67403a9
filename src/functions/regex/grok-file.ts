import type { Resource } from "../../language/cells.js";
import type { Context } from "../../language/context.js";
import { decodeText } from "../../resources/content.js";
import { fileSource } from "../../resources/file.js";
import { DEFAULT_BACK_OFF, Refresher } from "../../resources/refresh.js";
import { converted } from "../../resources/source.js";
import { excerpt, RuleError } from "../../runtime/errors.js";
import { versionOfFile } from "../../runtime/file-version.js";
import { charsetNamed } from "../../values/charset.js";

const BLANK_OR_COMMENT = /^\s*(?:#|$)/;
/** As in Logstash, spaces at the end of a line belong to its pattern. */
const DEFINITION = /^\s*(\w+)\s+(\S.*)$/s;

/** A file of definitions in Logstash's format, as a dict. */
export function patternsFile(path: string, context: Context): Resource {
  const definitions = converted(fileSource(path, context.stores), (bytes) => {
    return parseDefinitions(decodeText(bytes, charsetNamed("utf8"), "strict"));
  });
  const loader = new Refresher(definitions, { ...DEFAULT_BACK_OFF, interval: 0 }, context);
  return {
    start(publish) {
      const { name } = definitions;
      context.stores.report({ kind: "included", store: name, path: name, version: versionOfFile(name) });
      return loader.start(publish);
    },
    close: () => loader.close(),
  };
}

function parseDefinitions(text: string): Map<string, string> {
  const definitions = new Map<string, string>();
  for (const [index, line] of text.split(/\r\n?|\n/).entries()) {
    if (BLANK_OR_COMMENT.test(line)) continue;
    const [, name, pattern] = DEFINITION.exec(line) ?? [];
    if (name === undefined) {
      throw new RuleError(`line ${index + 1} is not a name, a space and a pattern: ${excerpt(line)}`);
    }
    definitions.set(name, pattern!);
  }
  return definitions;
}
