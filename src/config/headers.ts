import type { Headers } from "../transport/transport.js";
import { filledText, secretFile } from "./scalars.js";
import { dictionary, list, type Place, refined, section, shaped } from "./setting.js";

/** What both HTTP and gRPC take. */
const NAME = /^[\w.-]+$/;
const VALUE = /^[\x20-\x7e]+$/;
/** These describe one connection or one body, and the next hop gets another of each. */
const RESERVED =
  /^(host|connection|keep-alive|proxy-connection|upgrade|expect|te|trailer|transfer-encoding|http2-settings|accept-encoding|content-(type|length|encoding)|grpc-.*)$/;

const fromFile = section({ file: secretFile }, (keys) => keys.required("file"));

/** The text itself, or `{ file: PATH }`. */
const value = refined(
  shaped<string>({ kind: "either", options: [filledText, fromFile] }, (node, place) =>
    node.kind === "scalar" ? filledText(node, place) : fromFile(node, place),
  ),
  (text, place) => (VALUE.test(text.trim()) ? text.trim() : place.report("must be one line of printable ASCII")),
);

export const headers = refined(dictionary(value), (given, place): Headers => {
  const byName = new Map<string, string>();
  for (const [key, text] of Object.entries(given)) {
    // A key that is no name is often a whole header, with its secret, and so is not quoted.
    const name = nameOf(key, NAME.test(key) ? place.of(key) : place);
    if (name === undefined) continue;
    if (byName.has(name)) place.of(key).report("is given twice, since case does not count in a header's name");
    byName.set(name, text);
  }
  return Object.fromEntries(byName);
});

export const headerNames = list(refined(filledText, nameOf));

/** In lower case. */
function nameOf(text: string, place: Place): string | undefined {
  if (!NAME.test(text)) return place.report("has a name that no header can have; use letters, digits, - _ and .");
  const name = text.toLowerCase();
  return RESERVED.test(name) ? place.report("is a header that the sidecar sets itself") : name;
}
