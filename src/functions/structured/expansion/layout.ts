import { Kind } from "../../../kernel/layout.js";
import { type Key, keyFromData, keyOf } from "../../../record/key.js";
import { checkValueSize } from "../../../runtime/limits.js";
import type { Pattern } from "../../../values/regex/pattern.js";
import type { Value } from "../../../values/value.js";
import type { Template } from "./template.js";

/** Which leaves become fields, and under which names. */
export interface Naming {
  readonly root: string;
  readonly leafName: Template;
  readonly elementName: Template;
  readonly sep: string;
  readonly prefix: string;
  readonly suffix: string;
  /** Whether a list or an object that is left whole counts as its own nearest parent, as in `log.user.user`. */
  readonly repeatsContainers: boolean;
  /** Null for the name rule. */
  readonly includeNode: Pattern | null;
  readonly excludeNode: Pattern | null;
  readonly includePath: Pattern | null;
  readonly excludePath: Pattern | null;
  /** Told of a leaf that is left out when it is first seen, with the option that does so, or none for the name rule. */
  readonly onSkip?: (name: string, option?: string) => void;
}

/** A field that leaves go to. All the leaves that get one name share it, and so the last of them wins. */
export interface Target {
  readonly key: Key;
  /** The leaf, as a value or else as a range of JSON. */
  value: Value | undefined;
  kind: Kind;
  start: number;
  end: number;
  /** The document that the leaf came from. */
  round: number;
}

/** A position in the documents, such as `request.client.ip`. */
export class Place {
  /** The last document that had a value here. */
  round = 0;
  /** Null where a leaf here is left out; undefined until there has been one. */
  target: Target | null | undefined = undefined;
  /** The same for a list or an object that is left whole. */
  containerTarget: Target | null | undefined = undefined;
  members: Map<string, Place> | undefined = undefined;
  elements: (Place | null)[] | undefined = undefined;
  /** The first member and the next sibling when last seen: a guess that saves a look-up. */
  first: Place | undefined = undefined;
  next: Place | undefined = undefined;

  constructor(
    readonly key: Key,
    readonly parent: Place | undefined,
  ) {}
}

/** What a place costs, counted in characters. */
const PLACE_SIZE = 64;
const MOST_KEPT = 512 * 1024;

/** The places that documents have had so far. Logs repeat their shape, so each is filtered and named only once. */
export class Layout {
  readonly root: Place;
  private readonly targets = new Map<string, Target>();
  private places = 0;
  private characters = 0;

  constructor(private readonly naming: Naming) {
    this.root = new Place(keyOf(naming.root), undefined);
  }

  /** Keys that are data, such as ids, would make it grow for ever. */
  get isOvergrown(): boolean {
    return this.places * PLACE_SIZE + this.characters > MOST_KEPT;
  }

  /** `previous` is the member before this one in its object. */
  member(parent: Place, { name }: Key, previous: Place | undefined): Place {
    const guess = previous ? previous.next : parent.first;
    if (guess?.key.name === name) return guess;
    const members = (parent.members ??= new Map<string, Place>());
    const place = members.get(name) ?? this.place(name, parent);
    members.set(place.key.name, place);
    if (previous) previous.next = place;
    else parent.first = place;
    return place;
  }

  /** Null where `fmt_array` gives the element no name. */
  element(parent: Place, index: number): Place | null {
    const elements = (parent.elements ??= []);
    if (index >= elements.length) {
      const name = this.naming.elementName({
        ...this.naming,
        parents: pathTo(parent),
        current: parent.key.name,
        index,
      });
      elements.push(name === undefined ? null : this.place(name, parent));
      this.places++;
    }
    return elements[index]!;
  }

  targetOf(place: Place, isContainer: boolean): Target | null {
    if (isContainer && this.naming.repeatsContainers) {
      if (place.containerTarget === undefined) place.containerTarget = this.findTarget(place.key.name, place);
      return place.containerTarget;
    }
    if (place.target === undefined) place.target = this.findTarget(place.key.name, place.parent ?? this.root);
    return place.target;
  }

  private findTarget(current: string, parent: Place): Target | null {
    const parents = pathTo(parent);
    const name = this.admits(parents, current) ? this.naming.leafName({ ...this.naming, parents, current }) : undefined;
    if (name === undefined) return null;
    const target = this.targets.get(name) ?? {
      key: keyFromData(this.keep(name)),
      value: undefined,
      kind: Kind.Text,
      start: 0,
      end: 0,
      round: 0,
    };
    this.targets.set(target.key.name, target);
    return target;
  }

  private admits(parents: readonly string[], name: string): boolean {
    const { includeNode, excludeNode, includePath, excludePath } = this.naming;
    if (!includeNode && !keyOf(name).followsNameRule) return this.skip(name);
    if (includeNode && !includeNode.matchesWhole(name)) return this.skip(name, "include_node");
    if (excludeNode?.matchesWhole(name)) return this.skip(name, "exclude_node");
    if (!includePath && !excludePath) return true;
    const path = `${parents.join(".")}.${name}`;
    if (includePath && !includePath.matchesStart(path)) return this.skip(path, "include_path");
    return !excludePath?.matchesStart(path) || this.skip(path, "exclude_path");
  }

  private skip(name: string, option?: string): false {
    this.naming.onSkip?.(name, option);
    return false;
  }

  private place(name: string, parent: Place): Place {
    this.places++;
    return new Place(this.keep(name), parent);
  }

  /** A name can repeat all its parents, so the names of one document can be far longer than it is. */
  private keep(name: string): Key {
    this.characters += name.length;
    checkValueSize(this.characters - MOST_KEPT);
    return keyOf(name);
  }
}

function pathTo(place: Place): string[] {
  const names = [];
  for (let step: Place | undefined = place; step; step = step.parent) names.push(step.key.name);
  return names.reverse();
}
