// Cuts a stream of MessagePack into its values, without decoding them.

/** By first byte from 0xc4 on: the bytes of the length, the bytes beside it, and the values for each unit of it. */
// prettier-ignore
const FORMATS = [
  [1, 0, 0], [2, 0, 0], [4, 0, 0], [1, 1, 0], [2, 1, 0], [4, 1, 0], [0, 4, 0], [0, 8, 0],
  [0, 1, 0], [0, 2, 0], [0, 4, 0], [0, 8, 0], [0, 1, 0], [0, 2, 0], [0, 4, 0], [0, 8, 0],
  [0, 2, 0], [0, 3, 0], [0, 5, 0], [0, 9, 0], [0, 17, 0], [1, 0, 0], [2, 0, 0], [4, 0, 0],
  [2, 0, 1], [4, 0, 1], [2, 0, 2], [4, 0, 2],
];

/** Moves `cursor` (`{ position, left }`) past as many of its `left` values as begin in `bytes`. */
function advance(bytes, cursor) {
  let { position, left } = cursor;
  for (; left > 0 && position < bytes.length; left--) {
    const byte = bytes[position];
    if (byte < 0xc4 || byte >= 0xe0) {
      position += byte >= 0xa0 && byte < 0xc0 ? 1 + byte - 0xa0 : 1;
      if (byte >= 0x80 && byte < 0xa0) left += byte < 0x90 ? (byte - 0x80) * 2 : byte - 0x90;
      continue;
    }
    const format = FORMATS[byte - 0xc4];
    if (position + format[0] >= bytes.length) break;
    const length = format[0] && bytes.readUIntBE(position + 1, format[0]);
    position += 1 + format[0] + format[1] + (format[2] ? 0 : length);
    left += length * format[2];
  }
  Object.assign(cursor, { position, left });
}

/** Where `count` whole values that begin at `position` end. */
export function endOfValues(bytes, position, count = 1) {
  const cursor = { position, left: count };
  advance(bytes, cursor);
  return cursor.position;
}

/** Gives a function that takes the stream's next chunk, and gives the values that it completes. */
export function valueSplitter() {
  let [earlier, rest] = [[], Buffer.alloc(0)];
  const cursor = { position: 0, left: 1 };
  return (chunk) => {
    const bytes = rest.length > 0 ? Buffer.concat([rest, chunk]) : chunk;
    const values = [];
    let start = 0;
    for (advance(bytes, cursor); cursor.left === 0 && cursor.position <= bytes.length; advance(bytes, cursor)) {
      values.push(Buffer.concat([...earlier.splice(0), bytes.subarray(start, cursor.position)]));
      [start, cursor.left] = [cursor.position, 1];
    }
    const passed = Math.min(cursor.position, bytes.length);
    if (passed > start) earlier.push(bytes.subarray(start, passed));
    [rest, cursor.position] = [bytes.subarray(passed), cursor.position - passed];
    return values;
  };
}

/** A Forward message that has options, as the bytes of its `entries` and `options`. PackedForward has no `count`. */
export function partsOfMessage(bytes) {
  const payloadStart = endOfValues(bytes, 1);
  const byte = bytes[payloadStart];
  const isMessage = bytes[0] === 0x94;
  const end = endOfValues(bytes, payloadStart, isMessage ? 2 : 1);
  const options = bytes.subarray(end);
  const payload = bytes.subarray(payloadStart, end);
  if (isMessage) return { count: 1, entries: Buffer.concat([Buffer.of(0x92), payload]), options };
  const [lengthBytes, , isArray] = FORMATS[byte - 0xc4] ?? [0, 0, byte < 0xa0];
  const length = lengthBytes ? payload.readUIntBE(1, lengthBytes) : byte & 0x0f;
  return { count: isArray ? length : undefined, entries: payload.subarray(1 + lengthBytes), options };
}
