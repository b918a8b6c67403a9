import type { Context } from "../../language/context.js";
import { lookup } from "../../language/declare.js";
import { optional, perRecord, unlessEmpty } from "../../language/parameter.js";
import { explainEach, explainField } from "../../language/reasons.js";
import { fieldName, mode, text } from "../../language/types.js";
import { keyOf } from "../../record/key.js";
import type { LogRecord } from "../../record/record.js";
import type { KeyedStore } from "../../resources/keyed-store.js";
import { Lookups } from "../../resources/lookups.js";
import { RedisStore } from "../../resources/redis/store.js";
import { type Row, Tablestore } from "../../resources/tablestore/store.js";
import { RuleError } from "../../runtime/errors.js";
import { integerBetween } from "../encoding/parameters.js";
import { renamings } from "../mapping/types.js";
import { charset, endpoint, host, picks, secret } from "./types.js";

export const eRedisMap = lookup({
  name: "e_redis_map",
  summary: "Looks a field's value up in Redis, and writes the string that it finds.",
  details:
    "A batch's keys travel together, and answers are cached. A failed request is tried again after 1, 2, 4… seconds, " +
    "`max_retries` times and within `stores.deadline`. `host` may be any node of a Redis Cluster. Needs the package `ioredis`.",
  params: {
    field: perRecord(fieldName),
    output_field: perRecord(fieldName),
    host,
    port: optional(integerBetween(1, 65_535), 6379),
    db: optional(integerBetween(0, 2 ** 31 - 1), 0),
    username: unlessEmpty(secret, null),
    password: unlessEmpty(secret, null),
    encoding: optional(charset, "utf-8"),
    max_retries: optional(integerBetween(0, 2 ** 31 - 1), 5),
    mode: perRecord(mode("fill-auto")),
  },
  effects: ({ field, output_field, mode }) => ({ reads: field, writes: output_field, mode }),
  examples: [
    {
      code: 'e_redis_map("user_id", "plan", host="cache.internal", password="${redis_password}")',
      params: { redis_password: "…" },
    },
  ],
  explain: ({ field }) => explainField(field),
  connect({ encoding, max_retries: retries, ...server }, context) {
    const lookups = lookupsOf(new RedisStore({ ...server, tls: context.stores.redisTls }, encoding, retries), context);
    return (record, { field, output_field: output, mode }) => {
      const key = record.text(field);
      if (key === null) return undefined;
      return lookups.ask(key, (answer) =>
        answer === null ? record.onSkippedWrite?.({ notFound: [key] }) : record.write(output, answer, mode),
      );
    };
  },
});

export const eTablestoreMap = lookup({
  name: "e_tablestore_map",
  summary: "Finds the Tablestore row whose primary key the record holds, and writes its columns as fields.",
  details:
    "`fields` takes `(field, column)` pairs and `output_fields` takes `(column, field)` pairs where the names differ. " +
    "Of `table_names`, tables or secondary indexes, the first that has the row wins; its name, or the second of a " +
    "`(name, label)` pair, goes to the field `output_table_name`. Needs the package `tablestore`.",
  params: {
    fields: renamings,
    endpoint,
    ak_id: secret,
    ak_secret: secret,
    instance_name: text,
    table_names: picks,
    output_fields: optional(renamings, null),
    output_table_name: optional(fieldName, null),
    encoding: optional(charset, "utf8"),
    mode: mode("fill-auto"),
  },
  examples: [
    {
      code: 'e_tablestore_map([("uid", "id")], "https://shop.example.com", "${id}", "${secret}", "shop", "users", ["plan"])',
      params: { id: "…", secret: "…" },
    },
  ],
  explain: ({ fields }) =>
    explainEach(
      fields.map(({ from }) => from),
      explainField,
    ),
  connect(
    { fields, table_names: tables, output_fields: outputs, output_table_name: tableField, mode, ...rest },
    context,
  ) {
    if (fields.length === 0) throw new RuleError("fields names nothing to look up");
    const store = new Tablestore({
      endpoint: rest.endpoint,
      accessKeyId: rest.ak_id,
      secretAccessKey: rest.ak_secret,
      instance: rest.instance_name,
      tables: tables.map(([name]) => name),
      keyColumns: fields.map(({ to }) => to.name),
      columns: outputs && outputs.map(({ from }) => from.name),
      charset: rest.encoding,
    });
    const lookups = lookupsOf(store, context);
    const write = (record: LogRecord, { table, cells }: Row) => {
      if (outputs) for (const { from, to } of outputs) record.write(to, cells.get(from.name) ?? null, mode);
      else for (const [column, value] of cells) record.extract(keyOf(column), value, mode);
      if (tableField) record.write(tableField, tables[table]![1], mode);
    };
    return (record) => {
      const key = fields.map(({ from }) => record.text(from));
      if (!key.every((part) => part !== null)) return undefined;
      return lookups.ask(JSON.stringify(key), (row) =>
        row ? write(record, row) : record.onSkippedWrite?.({ notFound: key }),
      );
    };
  },
});

function lookupsOf<Answer extends NonNullable<unknown> | null>(store: KeyedStore<Answer>, context: Context) {
  const lookups = new Lookups(store, context);
  context.onClose(() => lookups.close());
  return lookups;
}
