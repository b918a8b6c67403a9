import { operation } from "../../language/declare.js";
import { optional, perRecord } from "../../language/parameter.js";
import { explainField, notListed } from "../../language/reasons.js";
import { anything, checked, dict, fieldName, mode } from "../../language/types.js";
import type { Key } from "../../record/key.js";
import { excerpt, RuleError } from "../../runtime/errors.js";
import { checkMemory, reserveMemory } from "../../runtime/memory.js";
import { keyValue } from "../../values/dict.js";
import { ITEM_BYTES } from "../../values/footprint.js";
import { type Cell, Table } from "../../values/table.js";
import { toTextOrNull } from "../../values/text.js";
import type { Dict, Value } from "../../values/value.js";
import { NO_NETWORK } from "../ip/address-ranges.js";
import { NetworkIndex } from "../ip/network-index.js";
import { type Network, parseNetwork } from "../ip/network.js";
import { missingValues, outputsOf } from "./outputs.js";
import { type Renaming, renamings, targets } from "./types.js";

/** The networks of a dict or a table, and for each output field its value by the network's position. */
interface Entries {
  readonly networks: readonly (Network | undefined)[];
  readonly outputs: readonly { readonly key: Key; readonly values: readonly Value[] }[];
}

/** Roughly what a network takes while the index is built. */
const NETWORK_BYTES = 480;

const dictOrTable = checked("dict or table", (value, context) =>
  value instanceof Table ? value : dict.convert(value, context),
);

export const eCidrMap = operation({
  name: "e_cidr_map",
  summary: "Looks an IP address up among networks, and writes what stands beside the smallest one that holds it.",
  details:
    "The networks, IPv4 or IPv6, are a dict's keys or a table's first column. With a table, `output_field` names " +
    "columns as in `e_table_map`; where the table has only two, any other name gets the second. `::ffff:10.0.0.1` " +
    "counts as `10.0.0.1`. An address in no network, or text that is no address, gives `missing`. " +
    "A record that lacks the field is left alone.",
  isExtension: true,
  params: {
    data: dictOrTable,
    field: fieldName,
    output_field: renamings,
    missing: perRecord(optional(anything, null)),
    mode: mode("fill-auto"),
  },
  effects: ({ field, output_field, mode }) => ({ reads: field, writes: output_field.map(targets), mode }),
  examples: [
    {
      code: 'e_cidr_map({"10.0.0.0/8": "office", "10.1.0.0/16": "lab"}, "ip", "net", missing="outside")',
      record: { ip: "10.1.2.3" },
      gives: { ip: "10.1.2.3", net: "lab" },
    },
    {
      code: String.raw`e_cidr_map(tab_parse_csv("network,site,team\n2001:db8::/32,Oslo,shop"), "ip", ["site", "team"])`,
      record: { ip: "2001:db8::7" },
      gives: { ip: "2001:db8::7", site: "Oslo", team: "shop" },
    },
  ],
  explain({ data, field, output_field: names }) {
    const index = new NetworkIndex(
      (data instanceof Table ? entriesOfTable(data, names) : entriesOfDict(data, names)).networks,
    );
    return explainField(field, (text) =>
      index.find(text.trim()) === NO_NETWORK ? [notListed("no network holds", field, text)] : [],
    );
  },
  prepare({ data, field, output_field: names, mode }) {
    const count = data instanceof Table ? data.rowCount : data.size;
    reserveMemory(count * names.length * ITEM_BYTES);
    checkMemory(count * NETWORK_BYTES);
    const { networks, outputs } = data instanceof Table ? entriesOfTable(data, names) : entriesOfDict(data, names);
    const index = new NetworkIndex(networks);
    return (record, { missing }) => {
      const address = record.text(field);
      if (address === null) return;
      const position = index.find(address.trim());
      if (position !== NO_NETWORK) for (const { key, values } of outputs) record.write(key, values[position]!, mode);
      else if (data instanceof Map) record.write(outputs[0]!.key, missing, mode);
      else
        missingValues(outputs.length, missing).forEach((value, output) =>
          record.write(outputs[output]!.key, value, mode),
        );
    };
  },
});

function entriesOfDict(data: Dict, names: readonly Renaming[]): Entries {
  if (names.length !== 1) throw new RuleError("a dict gives one value, so output_field must be one name");
  return {
    networks: Array.from(data.keys(), (key) => readNetwork(toTextOrNull(keyValue(key)), () => "the key")),
    outputs: [{ key: names[0]!.to, values: [...data.values()] }],
  };
}

function entriesOfTable(table: Table, names: readonly Renaming[]): Entries {
  const heading = table.columns[0]!;
  if (parseNetwork(heading)) {
    const hint = "add a row of names, or give headers to tab_parse_csv";
    throw new RuleError(
      `the table's first row names its columns, but starts with the network ${excerpt(heading)}`,
      hint,
    );
  }
  const isLikeDict = table.columns.length === 2 && names.length === 1 && !table.columns.includes(names[0]!.from.name);
  const outputs = isLikeDict ? [{ key: names[0]!.to, column: 1 }] : outputsOf(table, names);
  return {
    networks: Array.from({ length: table.rowCount }, (_, row) =>
      readNetwork(table.cell(row, 0), () => `in row ${row + 1} of the table, the first cell`),
    ),
    outputs: outputs.map(({ key, column }) => ({ key, values: sharedCells(table, column) })),
  };
}

/** Many networks have one site or owner, and a string that they share stays in the processor's cache. */
function sharedCells(table: Table, column: number): Cell[] {
  const known = new Map<Cell, Cell>();
  return Array.from({ length: table.rowCount }, (_, row) => {
    const cell = table.cell(row, column);
    if (!known.has(cell)) known.set(cell, cell);
    return known.get(cell)!;
  });
}

/** Undefined for a blank, which matches nothing. */
function readNetwork(text: string | null, place: () => string): Network | undefined {
  const trimmed = text?.trim();
  if (!trimmed) return undefined;
  const network = parseNetwork(trimmed);
  if (!network) throw new RuleError(`${place()} ${excerpt(trimmed)} is not a network`, "write it as 10.1.0.0/16");
  return network;
}
