import type * as Saxes from "saxes";
import { expression } from "../../language/declare.js";
import { perRecord } from "../../language/parameter.js";
import { text } from "../../language/types.js";
import { RuleError } from "../../runtime/errors.js";
import { lazyPackage } from "../../runtime/lazy.js";
import { limitError, currentLimits } from "../../runtime/limits.js";
import { checkMemory } from "../../runtime/memory.js";
import { CONTAINER_BYTES, entryBytes, ITEM_BYTES } from "../../values/footprint.js";
import { isSpaceCode } from "../../values/strings/classes.js";
import { strip } from "../../values/strings/edit.js";
import type { Dict, Value } from "../../values/value.js";

const saxes = lazyPackage<typeof Saxes>("saxes");

export const xmlToJson = expression({
  name: "xml_to_json",
  summary: "Reads XML as a dict.",
  details:
    "Attributes are `@name`, a repeated child is a list, text beside either is `#text`, and an empty element is null. " +
    "XML that is not well formed fails the record, and so does a reference to an entity that a DTD declares.",
  params: { source: perRecord(text) },
  examples: [
    {
      code: "xml_to_json('<order id=\"7\"><item>pen</item><item>ink</item><note/></order>')",
      gives: '{"order": {"@id": "7", "item": ["pen", "ink"], "note": null}}',
    },
  ],
  prepare() {
    const parseXml = xmlParser();
    return ({ source }) => parseXml(source);
  },
});

interface Element {
  readonly members: Dict;
  text: string;
}

/** Loads the library, and gives a function that reads XML as Python's `xmltodict` does. */
export function xmlParser(): (source: string) => Dict {
  const { SaxesParser } = saxes();
  return (source) => {
    const document: Element = { members: new Map(), text: "" };
    const open = [document];
    let bytes = source.length;
    const appendText = (piece: string) => void (open.at(-1)!.text += piece);
    const parser = new SaxesParser();
    parser.on("error", ({ message }) => {
      const [, line, column, problem] = /^(\d+):(\d+): (.*?)\.?$/s.exec(message)!;
      throw new RuleError(`the text is not XML: ${problem} (at line ${line}, column ${column})`);
    });
    parser.on("opentag", ({ attributes }) => {
      if (open.length > currentLimits().nesting) throw limitError("nesting", "the XML");
      checkMemory((bytes += CONTAINER_BYTES + (1 + Object.keys(attributes).length) * entryBytes(ITEM_BYTES)));
      open.push({ members: new Map(Object.entries(attributes).map(([name, value]) => [`@${name}`, value])), text: "" });
    });
    parser.on("closetag", ({ name }) => {
      const closed = open.pop()!;
      addChild(open.at(-1)!.members, name, contentOf(closed));
    });
    parser.on("text", appendText);
    parser.on("cdata", appendText);
    parser.write(source).close();
    return document.members;
  };
}

function contentOf({ members, text }: Element): Value {
  const trimmed = strip(text, isSpaceCode);
  if (members.size === 0) return trimmed || null;
  return trimmed ? members.set("#text", trimmed) : members;
}

function addChild(members: Dict, name: string, content: Value): void {
  const earlier = members.get(name);
  if (Array.isArray(earlier)) earlier.push(content);
  else members.set(name, earlier === undefined ? content : [earlier, content]);
}
