// Opens values that lie deep, without skipping again at each level all that lies below it.
import { kernel } from "../../kernel/kernel.js";
import { Id, Kind, MsgpackType } from "../../kernel/layout.js";
import type { Outline } from "../../record/outline.js";
import { checked, isContainer, type MsgpackReader } from "./reader.js";

/** Adds the children of the map or array at the reader's position to the tape. */
export function openOutlined(reader: MsgpackReader, { ends }: Outline): void {
  const { position } = reader;
  if (!ends.has(position)) noteEnds(reader, ends);
  const isMap = reader.at(position).next() === MsgpackType.Map;
  const kind = isMap ? Kind.EncodedMember : Kind.Bare;
  for (let count = reader.length; count > 0; count--) {
    const member = reader.position;
    const id = isMap ? readName(reader) : Id.Item;
    const start = reader.position;
    const end = ends.get(start);
    if (end) kernel.call.pushRow(id, kind | Kind.Received | Kind.Encoded, start, end, member, end);
    reader.at(end ?? checked(kernel.call.pushMsgpackValue(id, kind, member, start, reader.end)));
  }
}

function noteEnds(reader: MsgpackReader, ends: Map<number, number>): void {
  const open: { readonly start: number; valuesLeft: number }[] = [];
  do {
    const type = reader.next();
    const { start, length } = reader;
    if (isContainer(type)) open.push({ start, valuesLeft: type === MsgpackType.Map ? 2 * length : length });
    while (open.length > 0 && open.at(-1)!.valuesLeft-- === 0) ends.set(open.pop()!.start, reader.position);
  } while (open.length > 0);
}

function readName(reader: MsgpackReader): number {
  const type = reader.next();
  if (type === MsgpackType.Str || type === MsgpackType.Bin) {
    return kernel.call.intern(reader.payloadStart, reader.position, Kind.Text);
  }
  reader.at(reader.start).skip();
  return Id.Unread;
}
