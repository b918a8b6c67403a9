// A stand-in for Tablestore, which has no edition that runs locally. It speaks the wire format, through the SDK's
// own message types, and refuses what the service is documented to refuse.
import { createHmac } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";
import sdk from "tablestore";
import compiled from "tablestore/lib/protocol/tablestore_compiled_proto.js";
import { PASSWORD, USER } from "./servers.js";

const { proto } = compiled.main;
const MOST_ROWS = 100;

class Refusal extends Error {}

/**
 * `tables` has, by name, `key` (the names of the key columns) and `rows` (objects, with a bigint for an integer).
 * The service's `rowFaults` maps `table/key` to an error code, and `requestFaults` has codes for the next requests.
 */
export async function startTablestore(t, tables) {
  const service = { batches: [], busyRows: 0, rowFaults: new Map(), requestFaults: [], mayDescribe: true };
  const tableNamed = (name) => tables[name] ?? refuse("OTSObjectNotExist");
  const typeOf = (value) => (typeof value === "bigint" ? 1 : typeof value === "string" ? 2 : 3);

  const operations = {
    DescribeTable({ tableName }) {
      const { key, rows } = service.mayDescribe ? tableNamed(tableName) : refuse("OTSAuthFailed");
      return {
        tableMeta: { tableName, primaryKey: key.map((name) => ({ name, type: typeOf(rows[0][name]) })) },
        reservedThroughputDetails: { capacityUnit: {}, lastIncreaseTime: 0 },
        tableOptions: {},
        tableStatus: 1,
      };
    },
    BatchGetRow({ tables: [{ tableName, primaryKey: encodedKeys, columnsToGet }] }) {
      const { key, rows } = tableNamed(tableName);
      service.batches.push(encodedKeys.length);
      if (service.requestFaults.length > 0) refuse(service.requestFaults.shift());
      if (encodedKeys.length > MOST_ROWS) refuse("OTSParameterInvalid");
      if (new Set(encodedKeys.map((bytes) => bytes.toString("hex"))).size < encodedKeys.length)
        refuse("OTSParameterInvalid");
      const answers = encodedKeys.map((bytes) => {
        const { primaryKey } = new sdk.PlainBufferCodedInputStream(new sdk.PlainBufferInputStream(bytes)).readRow();
        const values = primaryKey.map(({ value }) => (value.toBuffer ? BigInt(value.toString(10)) : value));
        const fits = (name, at) => primaryKey[at]?.name === name && typeOf(values[at]) === typeOf(rows[0][name]);
        if (!key.every(fits) || values.some(({ length }) => length > 1024)) refuse("OTSInvalidPK");
        if (service.busyRows-- > 0) return { isOk: false, error: { code: "OTSServerBusy" } };
        const code = service.rowFaults.get(`${tableName}/${values.join()}`);
        if (code) return { isOk: false, error: { code } };
        const row = rows.find((row) => key.every((name, at) => String(row[name]) === String(values[at])));
        return { isOk: true, row: row && encodeRow(row, key, columnsToGet) };
      });
      return { tables: [{ tableName, rows: answers }] };
    },
  };

  const server = createServer(async (request, response) => {
    const [operation, body] = [request.url.slice(1), await buffer(request)];
    try {
      checkSignature(request);
      const answer = operations[operation](proto[`${operation}Request`].decode(body));
      response.end(proto[`${operation}Response`].encode(answer).finish());
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      response.writeHead(403).end(proto.Error.encode({ code: error.message, message: `for ${USER}` }).finish());
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address();
  const kill = () => server.close().closeAllConnections();
  t.teardown(kill);
  return Object.assign(service, { port, kill, start: () => once(server.listen(port, "127.0.0.1"), "listening") });
}

function refuse(code) {
  throw new Refusal(code);
}

function checkSignature({ url, headers }) {
  const names = Object.keys(headers).filter((name) => name.startsWith("x-ots-") && name !== "x-ots-signature");
  const signed = `${url}\nPOST\n\n${names
    .sort()
    .map((name) => `${name}:${headers[name]}\n`)
    .join("")}`;
  const isSigned = createHmac("sha1", PASSWORD).update(signed).digest("base64") === headers["x-ots-signature"];
  if (!isSigned || headers["x-ots-accesskeyid"] !== USER || headers["x-ots-instancename"] !== "shop")
    refuse("OTSAuthFailed");
}

function encodeRow(row, key, wanted) {
  const cell = (name) => ({
    [name]: typeof row[name] === "bigint" ? sdk.Long.fromString(String(row[name])) : row[name],
  });
  const others = Object.keys(row).filter(
    (name) => !key.includes(name) && (wanted.length === 0 || wanted.includes(name)),
  );
  return sdk.PlainBufferBuilder.serializeForPutRow(key.map(cell), others.map(cell));
}
