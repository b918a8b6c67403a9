import { didYouMean } from "../values/nearest.js";
import { describeInvisible } from "./invisible.js";
import type { Mistake } from "./mistakes.js";
import { pathsOfKey, type Shape, type Shaped } from "./shape.js";
import type { Entry, Node } from "./tree.js";

/** What reading one configuration needs, and where its mistakes gather. */
interface Reading {
  /** The file's folder, to which its paths are relative. */
  readonly folder: string;
  readonly environment: Readonly<Record<string, string | undefined>>;
  /** Called before a file is read, so that it can be watched. */
  readonly onFile: (path: string) => void;
  /** Whether an unreadable file of rules is no mistake of the whole, so that listeners with other rules can run. */
  readonly isLenient?: boolean;
  /** Told of a value that is valid, but can hardly be meant. */
  readonly onWarning?: (warning: Mistake) => void;
  readonly mistakes: Mistake[];
  /** Of the whole. */
  readonly shape?: Shape;
}

export type Surroundings = Partial<Pick<Reading, "environment" | "onFile" | "isLenient" | "onWarning">>;

/** Where in the configuration a value stands. */
export class Place {
  constructor(
    readonly reading: Reading,
    /** Such as `listeners[0].tls`; empty for the whole. */
    readonly path: string,
    readonly line: number,
    private readonly lines: ReadonlyMap<string, number> = new Map(),
  ) {}

  get name(): string {
    return this.path || "the configuration";
  }

  /** The place of one of this map's keys; the map's own line where the key is not given. */
  of(key: string, line = this.lines.get(key) ?? this.line): Place {
    return new Place(this.reading, this.path ? `${this.path}.${key}` : key, line);
  }

  /** `complaint` continues a sentence that begins with the place's name. */
  report(complaint: string): undefined {
    this.reading.mistakes.push({ line: this.line, message: `${this.name} ${complaint}` });
  }

  warn(complaint: string): void {
    this.reading.onWarning?.({ line: this.line, message: `${this.name} ${complaint}` });
  }
}

/** Reads one value of the configuration. It gives undefined where it has reported a mistake. */
export type Setting<T> = ((node: Node, place: Place) => T | undefined) & Shaped;
export type ValueOf<S> = S extends Setting<infer T> ? T : never;

/** Reads a whole tree, which messages call `name`. There is a value only where there is no mistake. */
export function readTree<T>(
  setting: Setting<T>,
  tree: Node,
  { folder, environment = {}, onFile = () => undefined, ...others }: Surroundings & Pick<Reading, "folder">,
  name = "",
): { value: T | undefined; mistakes: Mistake[] } {
  const mistakes: Mistake[] = [];
  const value = setting(
    tree,
    new Place({ folder, environment, onFile, ...others, mistakes, shape: setting.shape }, name, 1),
  );
  return { value: mistakes.length === 0 ? value : undefined, mistakes };
}

/** Tells the JSON Schemas what `read` takes. Only a setting that looks at the node itself needs this. */
export function shaped<T>(shape: Shape | undefined, read: Setting<T>): Setting<T> {
  return Object.assign((node: Node, place: Place) => read(node, place), { shape });
}

/** Checks or converts what `setting` has read. */
export function refined<T, U>(setting: Setting<T>, refine: (value: T, place: Place) => U | undefined): Setting<U> {
  return shaped(setting.shape, (node, place) => {
    const value = setting(node, place);
    return value === undefined ? undefined : refine(value, place);
  });
}

/** A map with known keys. A key that is absent, null or mistaken has no value; `given` tells the last from the others. */
export interface Section<Keys> {
  readonly values: { readonly [Key in keyof Keys]?: ValueOf<Keys[Key]> };
  readonly place: Place;
  given(key: keyof Keys & string): boolean;
  /** Reports the key if it is not given. */
  required<Key extends keyof Keys & string>(key: Key): ValueOf<Keys[Key]> | undefined;
}

export function section<Keys extends Record<string, Setting<unknown>>, T>(
  keys: Keys,
  build: (section: Section<Keys>) => T | undefined,
): Setting<T> {
  return shaped({ kind: "section", keys }, (node, outer) => {
    const entries = entriesOf(node, outer);
    if (!entries) return undefined;
    const place = new Place(
      outer.reading,
      outer.path,
      outer.line,
      new Map(entries.map(({ key, line }) => [key, line])),
    );
    const read = new Map<string, unknown>();
    for (const { key, value } of entries) {
      if (!Object.hasOwn(keys, key)) reportUnknown(key, Object.keys(keys), place);
      else if (value.kind !== "null") read.set(key, keys[key]!(value, place.of(key)));
    }
    const values = Object.fromEntries(read) as Section<Keys>["values"];
    return build({
      values,
      place,
      given: (key) => read.has(key),
      required: (key) => (read.has(key) ? values[key] : place.report(`needs the key ${key}`)),
    });
  });
}

/** A map whose keys the user chooses. In HCL they can be the labels of blocks. */
export function dictionary<T>(setting: Setting<T>): Setting<Record<string, T>> {
  return shaped({ kind: "dictionary", of: setting }, (node, place) => {
    const entries = entriesOf(node, place)?.flatMap(({ key, line, value }) => {
      const read = value.kind === "null" ? undefined : setting(value, place.of(key, line));
      return read === undefined ? [] : [[key, read] as const];
    });
    return entries && Object.fromEntries(entries);
  });
}

/** In HCL, repeated blocks; the label of such a block is the value of its key `labelKey`. */
export function list<T>(setting: Setting<T>, labelKey?: string): Setting<T[]> {
  return shaped({ kind: "list", of: setting }, (node, place) =>
    itemsOf(node, place, labelKey)
      ?.map((item, index) => setting(item, new Place(place.reading, `${place.path}[${index}]`, item.line)))
      .filter((item) => item !== undefined),
  );
}

function itemsOf(node: Node, place: Place, labelKey: string | undefined): readonly Node[] | undefined {
  if (node.kind === "list") return node.items;
  if (node.kind !== "blocks") return place.report("must be a list");
  return node.blocks.map(({ labels: [text, ...more], body }) => {
    if (text === undefined) return body;
    const { line } = body;
    if (labelKey === undefined || more.length > 0)
      new Place(place.reading, place.path, line).report("has a label too many");
    if (labelKey === undefined) return body;
    return { ...body, entries: [{ key: labelKey, line, value: { kind: "scalar", line, text } }, ...body.entries] };
  });
}

function entriesOf(node: Node, place: Place): Entry[] | undefined {
  if (node.kind !== "map" && node.kind !== "blocks") return place.report("must be a map of keys and values");
  const blocks = node.kind === "map" ? [{ labels: [], body: node }] : node.blocks;
  const entries = blocks.flatMap(({ labels: [key, ...labels], body }): readonly Entry[] => {
    const { line } = body;
    return key === undefined
      ? body.entries
      : [{ key, line, value: { kind: "blocks", line, blocks: [{ labels, body }] } }];
  });
  const firsts = new Map<string, Entry>();
  for (const entry of entries) {
    const first = firsts.get(entry.key);
    if (first) place.of(entry.key, entry.line).report(`is given twice; it is on line ${first.line} too`);
    else firsts.set(entry.key, entry);
  }
  return [...firsts.values()];
}

const MOST_HOMES = 3;

function reportUnknown(key: string, known: readonly string[], place: Place): void {
  // A slip such as `{token:secret}` makes a value part of the key.
  const shown = /^[\w.-]*/.exec(key)![0];
  const homes = [...new Set(pathsOfKey(shown, place.reading.shape))]
    .slice(0, MOST_HOMES)
    .map((path) => (path ? `under ${path}` : "at the top level"));
  const elsewhere = homes.length > 0 ? `it belongs ${homes.join(", or ")}` : undefined;
  const hint =
    [didYouMean(shown, known), elsewhere].filter(Boolean).join(" Otherwise ") || `the keys are ${known.join(", ")}`;
  const complaint = describeInvisible(key.slice(shown.length)) ?? `is not a known key; ${hint}`;
  place.of(shown === key ? key : `${shown}…`, place.of(key).line).report(complaint);
}
