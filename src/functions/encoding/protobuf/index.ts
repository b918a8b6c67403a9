import { expression } from "../../../language/declare.js";
import { optional, perRecord } from "../../../language/parameter.js";
import { choiceOf, text } from "../../../language/types.js";
import { cached } from "../../../runtime/cache.js";
import { hasCode, RuleError } from "../../../runtime/errors.js";
import type { Dict } from "../../../values/value.js";
import { type Decoder, DECODERS, textOrBytes, toBuffer } from "../parameters.js";
import { decodeMessage } from "./decode.js";
import { type Message, parseSchema } from "./schema.js";

const schemaOf = cached(parseSchema, 100);

const inputFormat = choiceOf<Decoder>({ bytes: toBuffer, raw: toBuffer, ...DECODERS });

export const protobufDecoding = expression({
  name: "protobuf_decoding",
  summary: "A Protobuf message as a dict, read by the text of its `.proto` file.",
  details:
    "Fields have the schema's names, and those that are not set are left out. Integers are exact, an enum is its name, " +
    "and bytes are base64. Without `message_name` the result is a list: a dict for each top-level message that the data fits.",
  params: {
    data: perRecord(textOrBytes),
    protocol: text,
    input_format: optional(inputFormat, "bytes"),
    message_name: optional(text, null),
  },
  examples: [
    {
      code: 'protobuf_decoding(v("span"), "${schema}", "hex", "Span")',
      params: { schema: 'syntax = "proto3"; message Span { fixed64 id = 1; repeated string tags = 2; }' },
      record: { span: "09ffffffffffffffff12026462" },
      gives: '{"id": 18446744073709551615, "tags": ["db"]}',
    },
  ],
  prepare({ protocol, input_format, message_name }) {
    const schema = schemaOf(protocol);
    if (message_name === null) return ({ data }) => decodeAsEach(schema.topLevel, input_format(data));
    const message = schema.named(message_name);
    return ({ data }) => decodeMessage(message, input_format(data));
  },
});

function decodeAsEach(messages: readonly Message[], bytes: Buffer): Dict[] {
  const results: Dict[] = [];
  let firstFault: RuleError | undefined;
  for (const message of messages) {
    try {
      results.push(decodeMessage(message, bytes));
    } catch (error) {
      if (!(error instanceof RuleError) || hasCode(error, "limit")) throw error;
      firstFault ??= error;
    }
  }
  if (firstFault && results.length === 0) throw firstFault;
  return results;
}
