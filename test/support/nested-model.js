// What the functions on nested data should do, said as plainly as possible: on trees, with no thought for speed.
// An object is `Members`, a list an array, and text that holds JSON a `JsonText`. The functions change trees in place.
import { formatJson } from "./wire/ndjson.js";
import { Members } from "./wire/values.js";

export class JsonText {
  constructor(tree) {
    this.tree = tree;
  }
}

/** The tree as the builders of requests take it. */
export function render(value) {
  if (value instanceof JsonText) return formatJson(render(value.tree));
  if (value instanceof Members) return new Members(value.entries.map(([key, member]) => [key, render(member)]));
  return Array.isArray(value) ? value.map(render) : value;
}

const inside = (value) => (value instanceof JsonText ? value.tree : value);
const isContainer = (value) => inside(value) instanceof Members || Array.isArray(inside(value));
const isLast = ({ entries }, index) => entries.findLastIndex(([key]) => key === entries[index][0]) === index;

function childrenOf(container) {
  const tree = inside(container);
  return tree instanceof Members ? tree.entries : tree.map((item, index) => [String(index), item]);
}

/** Whether a pattern matches a list of keys. A NUL stands between the keys, so that `*` cannot run over it. */
export function matcher(patterns) {
  const sources = patterns.map((pattern) =>
    pattern.replace(/\*\*(\.\*\*)+/g, "**").replace(/^\*\*$|\.\*\*$|\*\*\.|\*|\./g, (piece) => {
      return { "**": ".*", ".**": "([.\\0].*)?", "**.": "(.*[.\\0])?", "*": "[^\\0]*", ".": "[.\\0]" }[piece];
    }),
  );
  const expression = new RegExp(`^(${sources.join("|")})$`);
  return (keys) => expression.test(keys.join("\0"));
}

/** `fate` gives "gone", "changed" or nothing. A key that is touched loses its repeats. Gives "changed" or nothing. */
function filter(container, fate) {
  const tree = inside(container);
  const children = childrenOf(tree);
  const counts = children.map((_, index) => Array.isArray(tree) || isLast(tree, index));
  const fates = children.map(([key, value], index) => fate(key, value, counts[index]));
  const isTouched = (key) => children.some(([other], index) => other === key && fates[index]);
  const left = children.filter(([key], index) => fates[index] !== "gone" && (counts[index] || !isTouched(key)));
  if (Array.isArray(tree)) tree.splice(0, Infinity, ...left.map(([, item]) => item));
  else tree.entries = left;
  return fates.some(Boolean) ? "changed" : undefined;
}

const unlessEmpty = (container, fate) => (childrenOf(container).length === 0 ? "gone" : fate);

export function drop(container, matches, keys = []) {
  return filter(container, (key, value) => {
    if (matches([...keys, key])) return "gone";
    return isContainer(value) && drop(value, matches, [...keys, key]);
  });
}

export function keep(container, matches, keys = []) {
  return filter(container, (key, value) => {
    if (matches([...keys, key])) return undefined;
    return isContainer(value) ? unlessEmpty(value, keep(value, matches, [...keys, key])) : "gone";
  });
}

export function compact(container, entersText) {
  return filter(container, (_, value) => {
    if (value === null || value === "") return "gone";
    const isEntered = isContainer(value) && (entersText || !(value instanceof JsonText));
    return isEntered && unlessEmpty(value, compact(value, entersText));
  });
}

/** Every value that counts and whose spelling is the path or its start, in the order in which `v()` would try them. */
function placesOn(container, path, prefix = "", isReadable = true) {
  const tree = inside(container);
  isReadable &&= container instanceof Members;
  const places = childrenOf(tree)
    .map(([key, value], index) => ({ tree, key, value, index, name: prefix + key, isReadable }))
    .filter(({ name, index }) => `${path}.`.startsWith(`${name}.`) && (Array.isArray(tree) || isLast(tree, index)));
  const onTheWay = places.filter(({ name }) => name !== path).sort((one, other) => one.name.length - other.name.length);
  const below = ({ value, name }) => (isContainer(value) ? placesOn(value, path, `${name}.`, isReadable) : []);
  return [...places.filter(({ name }) => name === path), ...onTheWay.flatMap((place) => [place, ...below(place)])];
}

const endsOf = (places, path) =>
  places.filter(({ name }) => name === path).sort((one, other) => other.isReadable - one.isReadable);

function put({ tree, key, index }, value) {
  if (Array.isArray(tree)) tree[index] = value;
  else tree.entries[index] = [key, value];
}

/** The same for two values where `v()` gives the same text. */
function textOf(value) {
  const plain = (each) => {
    if (each instanceof Members) return new Members([...new Map(each.entries)].map(([key, one]) => [key, plain(one)]));
    return Array.isArray(each) ? each.map(plain) : each;
  };
  const rendered = render(value);
  return typeof rendered === "string" ? rendered : `\0${formatJson(plain(rendered))}`;
}

function copyOf(value) {
  if (value instanceof JsonText) return new JsonText(copyOf(value.tree));
  if (value instanceof Members) return new Members(value.entries.map(([key, member]) => [key, copyOf(member)]));
  return Array.isArray(value) ? value.map(copyOf) : value;
}

export function setPath(record, path, value, mode = "overwrite") {
  const places = placesOn(record, path);
  const ends = endsOf(places, path);
  if (ends.length === 0) create(record, path, places, value);
  else if (mode === "add" || (mode === "fill" && ends[0].value !== null && ends[0].value !== "")) return;
  for (const end of ends) if (textOf(end.value) === textOf(ends[0].value)) put(end, copyOf(value));
  for (const { tree, key } of places) {
    if (tree instanceof Members) tree.entries = tree.entries.filter(([name], at) => name !== key || isLast(tree, at));
  }
}

function create(record, path, places, value) {
  const restAfter = (name) => path.slice(name.length + 1).split(".");
  const canTake = ({ value, name }) =>
    value === null ||
    inside(value) instanceof Members ||
    (isContainer(value) && restAfter(name)[0] === String(inside(value).length));
  const [deepest] = places.filter(canTake).sort((one, other) => other.name.length - one.name.length);
  const tree = deepest ? (inside(deepest.value) ?? new Members([])) : record;
  if (deepest?.value === null) put(deepest, tree);
  const missing = deepest ? restAfter(deepest.name) : path.split(".");
  const [head, ...below] = childrenOf(tree).some(([key]) => key === missing[0]) ? [missing.join(".")] : missing;
  const made = below.reduceRight((member, key) => new Members([[key, member]]), value);
  if (Array.isArray(tree)) tree.push(made);
  else tree.entries.push([head, made]);
}

export function move(record, from, to) {
  const [source] = endsOf(placesOn(record, from), from);
  if (!source || from === to) return;
  drop(record, (keys) => keys.join(".") === from);
  setPath(record, to, source.value);
}

/** Without `matches`, all objects are flattened. */
export function flatten(record, matches, separator) {
  const taken = new Set(record.entries.map(([key]) => key));
  const hasMembers = (value, entersText) => (entersText ? inside(value) : value)?.entries?.length > 0;
  const empty = (object, keys, isChosen, lifted) =>
    filter(object, (key, value, counts) => {
      const name = [...keys, key].join(separator);
      if (!counts) return undefined;
      if (hasMembers(value, !isChosen)) {
        const fate = empty(value, [...keys, key], isChosen || matches([...keys, key]), lifted);
        return fate && unlessEmpty(value, fate);
      }
      if (!isChosen || taken.has(name)) return undefined;
      taken.add(name);
      lifted.push([name, value]);
      return "gone";
    });

  const replacements = new Map();
  const fields = record.entries.filter(([, value], index) => isLast(record, index) && hasMembers(value, matches));
  for (const field of fields.sort(([one], [other]) => other.length - one.length)) {
    const [key, value] = field;
    const lifted = [];
    if (!empty(value, [key], !matches || matches([key]), lifted)) continue;
    if (childrenOf(value).length === 0) taken.delete(key);
    for (const repeat of record.entries) if (repeat[0] === key) replacements.set(repeat, []);
    replacements.set(field, childrenOf(value).length > 0 ? [field, ...lifted] : lifted);
  }
  record.entries = record.entries.flatMap((field) => replacements.get(field) ?? [field]);
}

/** It leaves the order of keys, and their repeats, to the implementation. */
export function unflatten(record, separator) {
  const fields = [...new Map(record.entries)].map(([name, value]) => ({ name, value, keys: name.split(separator) }));
  const memberOf = ({ entries }, name) => entries.findLast(([key]) => key === name);
  for (const { name, value, keys } of fields.sort((one, other) => one.keys.length - other.keys.length)) {
    if (keys.length === 1 || keys.includes("")) continue;
    let object = record;
    for (; keys.length > 1; keys.shift()) {
      if (!memberOf(object, keys[0])) object.entries.push([keys[0], new Members([])]);
      if (!(memberOf(object, keys[0])[1] instanceof Members)) break;
      object = memberOf(object, keys[0])[1];
    }
    if (memberOf(object, keys.join(separator))) continue;
    object.entries.push([keys.join(separator), value]);
    record.entries = record.entries.filter(([key]) => key !== name);
  }
}
