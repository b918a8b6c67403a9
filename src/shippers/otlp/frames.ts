import type { Frame } from "../../formats/codec.js";
import type { EnvelopeChanges } from "../../record/envelope.js";
import { RESOURCE_SCHEMA, SCOPE_MEMBERS, SCOPE_SCHEMA } from "./members.js";
import { changedMembers, type Reader, type Resource, type Scope } from "./model.js";

/** The most that the three levels spend on tags and lengths, or on names and brackets. */
const LEVEL_BYTES = 64;
const MOST_KEPT = 1000;
const OF_SCOPE = [...SCOPE_MEMBERS, SCOPE_SCHEMA];
const OF_FRAME = [...OF_SCOPE, RESOURCE_SCHEMA];

/** Its group is equal for records that came under one scope, and whose rules changed it and its resource alike. */
export interface ScopeFrame extends Frame {
  /** The same for the resource alone. */
  readonly resource: number | string;
  readonly resourceHead: Buffer;
  readonly scopeHead: Buffer;
}

/** What stands around the records of one request. Each is encoded once. */
export class Frames {
  readonly requestHead: Buffer;
  private readonly frames = new Map<Frame["group"], ScopeFrame>();
  private readonly resourceHeads = new Map<ScopeFrame["resource"], Buffer>();

  constructor(private readonly reader: Reader) {
    this.requestHead = reader.writer.output.aside(() => reader.writer.copy(reader.rest));
  }

  of(scope: Scope, changes: EnvelopeChanges | undefined): ScopeFrame {
    const history = changes ? historyOf(changes) : "";
    const group = history ? `${scope.start} ${history}` : scope.start;
    return this.frames.get(group) ?? keep(this.frames, group, this.encode(scope, group, changes));
  }

  private encode(scope: Scope, group: Frame["group"], changes: EnvelopeChanges | undefined): ScopeFrame {
    const { reader, resourceHeads } = this;
    const { writer } = reader;
    const tags = changes?.sections?.[0];
    const schema = changes?.texts?.get(RESOURCE_SCHEMA.name);
    const history = (tags?.isEdited ? tags.history : "") + (schema === undefined ? "" : JSON.stringify(schema));
    const resource = history ? `${scope.resource.index} ${history}` : scope.resource.index;
    const resourceHead =
      resourceHeads.get(resource) ?? keep(resourceHeads, resource, this.resourceHead(scope.resource, changes));
    const attributes = changes?.sections?.[1];
    const scopeHead = writer.output.aside(() => {
      const isChanged = attributes?.isEdited || OF_SCOPE.some(({ name }) => changes?.texts?.has(name));
      if (!isChanged) return writer.copy(scope.rest);
      const head = scope.head(reader);
      const members = changedMembers(reader, head.descriptionRest, SCOPE_MEMBERS, changes?.texts);
      const outer = changedMembers(reader, head.rest, [SCOPE_SCHEMA], changes?.texts);
      writer.head("scope", head, attributes?.values() ?? reader.attributesOf(head), members, outer);
    });
    const overhead = LEVEL_BYTES + this.requestHead.length + resourceHead.length + scopeHead.length;
    return { group, id: 0, overhead, resource, resourceHead, scopeHead };
  }

  private resourceHead(resource: Resource, changes: EnvelopeChanges | undefined): Buffer {
    const { reader } = this;
    const { writer } = reader;
    return writer.output.aside(() => {
      const outer = changedMembers(reader, resource.rest, [RESOURCE_SCHEMA], changes?.texts);
      const tags = changes?.sections?.[0]?.values() ?? reader.attributesOf(resource);
      writer.head("resource", resource, tags, undefined, outer);
    });
  }
}

/** Empty where the resource and the scope are as they came. */
function historyOf({ texts, sections }: EnvelopeChanges): string {
  let history = sections ? `${sections[0]!.history} ${sections[1]!.history}` : "";
  for (const { name } of OF_FRAME) if (texts?.has(name)) history += name + JSON.stringify(texts.get(name));
  return history;
}

function keep<K, V>(known: Map<K, V>, key: K, value: V): V {
  if (known.size >= MOST_KEPT) known.clear();
  known.set(key, value);
  return value;
}
