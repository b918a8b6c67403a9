import { type Document, isAlias, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, type Scalar } from "yaml";
import { describeInvisible, invisibleLayout, invisibleOnLine } from "./invisible.js";
import { ConfigError, type Mistake } from "./mistakes.js";
import { type Entry, MAX_DEPTH, type Node } from "./tree.js";

/** Aliases of aliases can make a small file mean a huge tree. */
const MAX_NODES = 100_000;

/** Reads YAML, and JSON as the part of it that it is. */
export function parseYaml(text: string, file: string, format: "YAML" | "JSON"): Node {
  const lines = new LineCounter();
  const schema = format === "JSON" ? "json" : "core";
  const document = parseDocument(text, { lineCounter: lines, prettyErrors: false, schema, uniqueKeys: false });
  const faults = [...document.errors, ...document.warnings];
  // What else the parser finds is likely to follow from these.
  const invisible = [...invisibleLayout(document, text), ...faults.flatMap(({ pos }) => invisibleOnLine(text, pos[0]))];
  if (invisible.length > 0) {
    const byLine = new Map(invisible.map((offset) => [lines.linePos(offset).line, text[offset]!]));
    throw new ConfigError(
      file,
      Array.from(byLine, ([line, found]) => ({ line, message: `this line ${describeInvisible(found)}` })),
    );
  }
  if (faults.length === 0) return new Converter(document, text, lines, file).convert(document.contents, 1, 0);
  const slips = commonSlips(text, format);
  throw new ConfigError(
    file,
    slips.concat(
      faults.map(({ pos, code, message }): Mistake => {
        const what = `this is not valid ${format}`;
        // Its quotation of an unexpected token can be the whole rest of the file.
        const words = message.replace(/: ".*/s, "");
        return { line: lines.linePos(pos[0]).line, message: `${what} (${code})`, detail: `${what}: ${words}` };
      }),
    ),
  );
}

/** Likely causes of faults, which the parser reports only by their effects. */
function commonSlips(text: string, format: "YAML" | "JSON"): Mistake[] {
  const slips: [RegExp, string][] = [
    [/^```/m, "this line is a Markdown fence; remove it"],
    format === "YAML"
      ? [/^\t/m, "this line is indented with a tab; YAML needs spaces"]
      : [/^[ \t]*\/[/*]/m, "JSON has no comments"],
  ];
  return slips.flatMap(([pattern, message]) => {
    const offset = text.search(pattern);
    return offset === -1 ? [] : { line: text.slice(0, offset).split("\n").length, message };
  });
}

class Converter {
  private nodes = 0;

  constructor(
    private readonly document: Document,
    private readonly text: string,
    private readonly lines: LineCounter,
    private readonly file: string,
  ) {}

  convert(node: unknown, outerLine: number, depth: number): Node {
    const line = this.lineOf(node) ?? outerLine;
    if (depth > MAX_DEPTH || ++this.nodes > MAX_NODES) this.fail(line, "the file is too deeply nested or too large");
    if (isAlias(node)) {
      const target =
        node.resolve(this.document) ?? this.fail(line, "no anchor has this name; quote text that begins with *");
      return this.convert(target, line, depth + 1);
    }
    if (isSeq(node))
      return { kind: "list", line, items: node.items.map((item) => this.convert(item, line, depth + 1)) };
    if (isMap(node)) return { kind: "map", line, entries: this.entries(node.items, line, depth + 1) };
    if (!isScalar(node) || node.value === null) return { kind: "null", line };
    const isBlock = node.type === "BLOCK_LITERAL" || node.type === "BLOCK_FOLDED";
    return {
      kind: "scalar",
      line: isBlock ? line + 1 : line,
      indent: this.indentOf(node, isBlock),
      text: node.source!,
      isText: typeof node.value === "string",
    };
  }

  private indentOf({ range, source, type }: Scalar, isBlock: boolean): number {
    const [start, end] = range!;
    if (!isBlock) return this.lines.linePos(start).col - (type === "PLAIN" ? 1 : 0);
    const margin = (text: string) => /^ *(?=\S)/m.exec(text)?.[0].length ?? 0;
    return margin(this.text.slice(this.text.indexOf("\n", start) + 1, end)) - margin(source!);
  }

  private entries(pairs: readonly { key: unknown; value: unknown }[], outerLine: number, depth: number): Entry[] {
    const own: Entry[] = [];
    const merged: Entry[] = [];
    for (const pair of pairs) {
      const line = this.lineOf(pair.key) ?? outerLine;
      if (!isScalar(pair.key)) this.fail(line, "a key must be text; inside { } or [ ], quote a value that holds ${…}");
      const value = this.convert(pair.value, line, depth);
      if (pair.key.source !== "<<") own.push({ key: pair.key.source ?? "", line, value });
      else merged.push(...this.mergedEntries(value, line));
    }
    const keys = new Set(own.map(({ key }) => key));
    return [...own, ...merged.filter(({ key }) => !keys.has(key) && keys.add(key))];
  }

  private mergedEntries(value: Node, line: number): readonly Entry[] {
    if (value.kind === "list") return value.items.flatMap((item) => this.mergedEntries(item, line));
    return value.kind === "map" ? value.entries : this.fail(line, "<< merges only maps");
  }

  private lineOf(node: unknown): number | undefined {
    return isNode(node) && node.range ? this.lines.linePos(node.range[0]).line : undefined;
  }

  private fail(line: number, message: string): never {
    throw new ConfigError(this.file, [{ line, message }]);
  }
}
